import * as THREE from 'three';

export const SIZE = 96;

export type Kind = 'WebGLRenderer' | 'WebGPU back end' | 'WebGL back end';

export interface Picture {
  pixels: Uint32Array;
  calls: number;
  triangles: number;
}

/** One way to draw a scene and read its pixels, for either of three.js's renderers. */
export interface Painter {
  renderer: THREE.WebGLRenderer;
  isWebGL: boolean;
  paint(scene: THREE.Object3D, camera: THREE.Camera): Promise<Picture>;
  resize(size: number): void;
}

export function createRenderer(parameters = {}) {
  const renderer: THREE.WebGLRenderer = new (Reflect.get(THREE, 'WebGLRenderer'))(parameters);
  renderer.setSize(SIZE, SIZE);
  renderer.shadowMap.enabled = true;
  return renderer;
}

export function paintNow(renderer: THREE.WebGLRenderer, scene: THREE.Object3D, camera: THREE.Camera): Picture {
  // Releases differ in whether the automatic reset comes before the shadows.
  renderer.info.autoReset = false;
  renderer.info.reset();
  renderer.render(scene, camera);
  const gl = renderer.getContext();
  const [width, height] = [gl.drawingBufferWidth, gl.drawingBufferHeight];
  const bytes = new Uint8Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  const error = gl.getError();
  if (error) throw new Error(`WebGL error ${error}`);
  const { calls, triangles } = renderer.info.render;
  return { pixels: new Uint32Array(bytes.buffer), calls, triangles };
}

export function webGLPainter(parameters = {}): Painter {
  const renderer = createRenderer(parameters);
  return {
    renderer,
    isWebGL: true,
    paint: async (scene, camera) => paintNow(renderer, scene, camera),
    resize: (size) => renderer.setSize(size, size),
  };
}

/** For the kinds of `WebGPURenderer`, `three` must be an alias of `three/webgpu`. */
export async function createPainter(kind: Kind, { antialias = false } = {}): Promise<Painter> {
  if (kind === 'WebGLRenderer') return webGLPainter({ antialias, stencil: true });
  const renderer = new (Reflect.get(THREE, 'WebGPURenderer'))({ forceWebGL: kind === 'WebGL back end' });
  await renderer.init();
  if (!renderer.backend.isWebGPUBackend !== (kind === 'WebGL back end')) throw new Error(`There is no ${kind}.`);
  renderer.shadowMap.enabled = true;
  renderer.info.autoReset = false;
  // The packaged Chromium cannot present a WebGPU canvas. Rows of 128 pixels are read back with no padding.
  const target = new THREE.RenderTarget(128, 128, { samples: antialias ? 4 : 0 });
  renderer.setSize(128, 128);
  return {
    renderer,
    isWebGL: false,
    async paint(scene, camera) {
      // Shadows and skeletons are updated once in a frame of the renderer's own loop.
      renderer._nodes.nodeFrame.update();
      renderer.info.reset();
      renderer.setRenderTarget(target);
      renderer.render(scene, camera);
      const { drawCalls: calls, triangles } = renderer.info.render;
      const bytes = await renderer.readRenderTargetPixelsAsync(target, 0, 0, target.width, target.height);
      return { pixels: new Uint32Array(bytes.slice().buffer), calls, triangles };
    },
    resize: (size) => target.setSize(size, size),
  };
}

export const countDifferences = (a: Uint32Array, b: Uint32Array) => a.filter((pixel, i) => pixel !== b[i]).length;

/** Uniform numbers from a seed. Each has its own state, so two scenes can be built and edited in turns. */
export function randomFrom(seed: number) {
  let state = seed;
  return (low: number, high: number) => {
    state = Math.floor(THREE.MathUtils.seededRandom(state) * 2 ** 32);
    return low + ((high - low) * state) / 2 ** 32;
  };
}
