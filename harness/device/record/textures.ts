import { meaningsOf } from '../../../codegen/backends/runtime/samplers.js';
import type { RecordedTexture } from '../../shared/recording.js';
import { after, CONTEXTS, countTo, finite, GL, type Gl, isWebGl2 } from './gl.js';

/** WebGL cannot be asked for any of these. */
interface Allocation {
  width: number;
  height: number;
  depth: number;
  /** The name of its internal format. */
  format: string;
  holdsFloats: boolean;
  hasLevels: boolean;
}

const allocations = new WeakMap<WebGLTexture, Allocation>();

const LONGEST_SIDE = 64;
const HALF_FLOAT_OES = 0x8d61;
const NAMES = new Map(Object.entries(GL).map(([name, value]) => [value, name]));

/** The target and the binding of each kind of sampler. */
const TARGETS: Record<string, [number, number]> = {
  '2D': [GL.TEXTURE_2D, GL.TEXTURE_BINDING_2D],
  '3D': [GL.TEXTURE_3D, GL.TEXTURE_BINDING_3D],
  '2D_ARRAY': [GL.TEXTURE_2D_ARRAY, GL.TEXTURE_BINDING_2D_ARRAY],
  CUBE: [GL.TEXTURE_CUBE_MAP, GL.TEXTURE_BINDING_CUBE_MAP],
};

/** Any other target is a face of a cube. */
const boundTo = (gl: Gl, target: number): WebGLTexture | null =>
  gl.getParameter((Object.values(TARGETS).find(([each]) => each === target) ?? TARGETS.CUBE)[1]);

function sizeOf(image: Record<string, number>): number[] {
  const { videoWidth, naturalWidth, displayWidth, width, videoHeight, naturalHeight, displayHeight, height } = image;
  return [
    videoWidth ?? displayWidth ?? (width || naturalWidth),
    videoHeight ?? displayHeight ?? (height || naturalHeight),
  ];
}

export function watchTextures(): void {
  after<number[]>(
    CONTEXTS,
    /^(texStorage|(t|copyT|compressedT)exImage)[23]D$|^generateMipmap$/,
    (gl, args, _, name) => {
      const [target, level, format] = args;
      const texture = boundTo(gl, target) ?? {};
      const isStorage = name.startsWith('texStorage');
      if (!isStorage && level !== 0) return void Object.assign(allocations.get(texture) ?? {}, { hasLevels: true });
      const isFromImage = name === 'texImage2D' && args.length === 6;
      const [width, height, depth] = isFromImage
        ? sizeOf(Object(args[5]))
        : args.slice(name.startsWith('copy') ? 5 : 3);
      // In WebGL 1 only the type tells floats from bytes.
      const type = name === 'texImage2D' ? args[isFromImage ? 4 : 7] : undefined;
      const formatName = NAMES.get(format) ?? '';
      const holdsFloats = /\dF$|_E5$/.test(formatName) || type === GL.FLOAT || type === HALF_FLOAT_OES;
      const hasLevels = isStorage ? level > 1 : !!allocations.get(texture)?.hasLevels;
      allocations.set(texture, {
        width,
        height,
        depth: name.endsWith('3D') ? depth : 1,
        format: formatName,
        holdsFloats,
        hasLevels,
      });
    },
  );
}

/** Runs `read` with the texture as the framebuffer to read from, if it can be one, and then puts the page's state back. */
function whileReadable(gl: Gl, texture: WebGLTexture, read: () => void): void {
  const [target, binding] = isWebGl2(gl)
    ? [GL.READ_FRAMEBUFFER, GL.READ_FRAMEBUFFER_BINDING]
    : [GL.FRAMEBUFFER, GL.FRAMEBUFFER_BINDING];
  const packing = [GL.PACK_ALIGNMENT, GL.PACK_SKIP_PIXELS, GL.PACK_SKIP_ROWS, GL.PACK_ROW_LENGTH];
  const isUsual = packing.slice(0, isWebGl2(gl) ? 4 : 1).every((name, i) => gl.getParameter(name) <= (i ? 0 : 4));
  if (!isUsual || (isWebGl2(gl) && gl.getParameter(GL.PIXEL_PACK_BUFFER_BINDING))) return;
  const [before, framebuffer] = [gl.getParameter(binding), gl.createFramebuffer()];
  gl.bindFramebuffer(target, framebuffer);
  gl.framebufferTexture2D(target, GL.COLOR_ATTACHMENT0, GL.TEXTURE_2D, texture, 0);
  if (gl.checkFramebufferStatus(target) === GL.FRAMEBUFFER_COMPLETE) read();
  gl.bindFramebuffer(target, before);
  gl.deleteFramebuffer(framebuffer);
}

function copyOf(gl: Gl, texture: WebGLTexture, allocation: Allocation): RecordedTexture['copy'] {
  const { width: columns, height: rows, format, holdsFloats } = allocation;
  let copy: RecordedTexture['copy'];
  whileReadable(gl, texture, () => {
    const isUnsigned = format.endsWith('UI');
    const [Numbers, type] = holdsFloats
      ? [Float32Array, GL.FLOAT]
      : format.endsWith('I')
        ? [isUnsigned ? Uint32Array : Int32Array, isUnsigned ? GL.UNSIGNED_INT : GL.INT]
        : [Uint8Array, GL.UNSIGNED_BYTE];
    const texels = new Numbers(4 * columns * rows);
    gl.readPixels(0, 0, columns, rows, format.endsWith('I') ? GL.RGBA_INTEGER : GL.RGBA, type, texels);
    const [width, height] = [Math.min(columns, LONGEST_SIDE), Math.min(rows, LONGEST_SIDE)];
    const data = countTo(4 * width * height).map((i) => {
      const x = Math.floor(((((i >> 2) % width) + 0.5) * columns) / width);
      const y = Math.floor(((Math.floor(i / 4 / width) + 0.5) * rows) / height);
      const value = finite(texels[4 * (y * columns + x) + (i & 3)]);
      if (type !== GL.UNSIGNED_BYTE) return value;
      return meaningsOf(format.startsWith('SRGB') && (i & 3) < 3 ? 'srgb' : 'byte')[value];
    });
    copy = { width, height, data };
  });
  return copy;
}

/** The texture that a kind of sampler reads on a unit, if there is one. */
export function textureOn(gl: Gl, unit: number, kind: string): RecordedTexture | undefined {
  const [target, binding] = TARGETS[kind];
  const before = gl.getParameter(GL.ACTIVE_TEXTURE);
  gl.activeTexture(GL.TEXTURE0 + unit);
  const texture: WebGLTexture | null = gl.getParameter(binding);
  const allocation = texture && allocations.get(texture);
  const sampler = isWebGl2(gl) && gl.getParameter(GL.SAMPLER_BINDING);
  const [magFilter, minFilter, wrap] = [GL.TEXTURE_MAG_FILTER, GL.TEXTURE_MIN_FILTER, GL.TEXTURE_WRAP_S].map(
    (name) => texture && (sampler ? gl.getSamplerParameter(sampler, name) : gl.getTexParameter(target, name)),
  );
  gl.activeTexture(before);
  if (!texture || !allocation) return undefined;
  const { width, height, depth, format, holdsFloats, hasLevels } = allocation;
  return {
    width,
    height,
    depth: kind === 'CUBE' ? 6 : depth,
    filter: magFilter === GL.LINEAR ? 'linear' : 'nearest',
    wrap: wrap === GL.REPEAT ? 'repeat' : wrap === GL.MIRRORED_REPEAT ? 'mirror' : 'clamp',
    hasMipmaps: hasLevels && minFilter !== GL.LINEAR && minFilter !== GL.NEAREST,
    isNormalized: format.startsWith('DEPTH') || !(holdsFloats || format.endsWith('I')),
    copy: kind === '2D' ? copyOf(gl, texture, allocation) : undefined,
  };
}
