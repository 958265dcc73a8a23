export const GPU_CLASSES = ['DepthPyramid', 'GpuCuller'] as const;
export type GpuClass = (typeof GPU_CLASSES)[number];

/** A rectangle of pixels at one depth. */
export interface Patch {
  x: number;
  y: number;
  width: number;
  height: number;
  depth: number;
}

/** A depth buffer, as patches painted one over another. The first covers all of it. */
export interface DepthPicture {
  width: number;
  height: number;
  format: 'R32F' | 'DEPTH_COMPONENT16' | 'DEPTH_COMPONENT24' | 'DEPTH24_STENCIL8' | 'DEPTH_COMPONENT32F';
  depthRange: number;
  patches: Patch[];
}

/** What `GpuCuller` is given for one camera. */
export interface CullFrame {
  shape: 'box' | 'sphere';
  /** Six numbers a box, or four a sphere. */
  bounds: Float32Array;
  picture: DepthPicture;
  options: { viewProjection: number[]; znear: number; viewport: number[]; minPixels: number; lodPixels: number[] };
}

/** Each object's level of detail, or -1. */
export interface CullLevels {
  /** In one pass, behind the picture. */
  occluded: Int8Array;
  /** In the two phases of the next frame, in which the screen has become empty. */
  first: Int8Array;
  second: Int8Array;
}

/** The classes of `cullkit/gpu`, run on a device. They reject with a KernelError if it refuses them. */
export interface GpuClasses {
  /** The texels of every level. */
  buildPyramid(picture: DepthPicture): Promise<Float32Array[]>;
  cull(frame: CullFrame): Promise<CullLevels>;
}

/** Its depths, in rows from the bottom. */
export function paint({ width, height, patches }: DepthPicture): Float32Array {
  const depths = new Float32Array(width * height);
  for (const patch of patches) {
    for (let row = patch.y; row < patch.y + patch.height; row++) {
      depths.fill(patch.depth, row * width + patch.x, row * width + patch.x + patch.width);
    }
  }
  return depths;
}

export function emptied(picture: DepthPicture): DepthPicture {
  return { ...picture, patches: picture.patches.slice(0, 1) };
}
