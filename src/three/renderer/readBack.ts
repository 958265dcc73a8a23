import {
  FloatType,
  HalfFloatType,
  type RenderTarget,
  RGBAFormat,
  UnsignedByteType,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import { isWebGL, type Renderer } from './pass.js';

interface NodeRendererReads {
  backend: { device?: { queue: { onSubmittedWorkDone(): Promise<void> } } };
  readRenderTargetPixelsAsync(
    target: RenderTarget,
    x: number,
    y: number,
    width: number,
    height: number,
  ): Promise<ArrayLike<number>>;
}

/** The pixels of a render target, or else of the canvas, as they are at the call. Each has four numbers. */
export async function readImage(renderer: Renderer, target: RenderTarget | null): Promise<ArrayLike<number>> {
  if (!target) {
    const { domElement } = renderer as WebGLRenderer;
    const { width, height } = domElement;
    // A worker has no document, and the oldest browsers have no OffscreenCanvas.
    const Offscreen = domElement.constructor as new (width: number, height: number) => HTMLCanvasElement;
    const copy = domElement.ownerDocument?.createElement('canvas') ?? new Offscreen(width, height);
    const context = Object.assign(copy, { width, height }).getContext('2d') as CanvasRenderingContext2D;
    context.drawImage(domElement, 0, 0);
    return context.getImageData(0, 0, width, height).data;
  }
  const { width, height, texture } = target;
  const arrays = { [UnsignedByteType]: Uint8Array, [HalfFloatType]: Uint16Array, [FloatType]: Float32Array };
  const Numbers = arrays[texture.type as keyof typeof arrays];
  if (!Numbers || texture.format !== RGBAFormat || 'isWebGLCubeRenderTarget' in target) {
    throw new Error(
      'compareCulling: the last render target cannot be read. End the frame on the canvas, or on a flat RGBA target.',
    );
  }
  if (!isWebGL(renderer))
    return (renderer as unknown as NodeRendererReads).readRenderTargetPixelsAsync(target, 0, 0, width, height);
  const pixels = new Numbers(4 * width * height);
  renderer.readRenderTargetPixels(target as WebGLRenderTarget, 0, 0, width, height, pixels);
  return pixels;
}

/** Resolves when the GPU has done all that it was given. */
export async function waitForGpu(renderer: Renderer): Promise<void> {
  const device = isWebGL(renderer) ? undefined : (renderer as unknown as NodeRendererReads).backend.device;
  if (device) return device.queue.onSubmittedWorkDone();
  // Browsers need not wait in `finish`, but they must to read a pixel.
  const gl = (renderer as WebGLRenderer).getContext() as WebGL2RenderingContext;
  const bound = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, bound);
}
