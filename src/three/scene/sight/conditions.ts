import { type RenderTarget, type Scene, UnsignedShortType, type WebGLRenderer } from 'three';
import { isWebGL, type Pass } from '../../renderer/pass.js';
import { isCompiling } from '../../renderer/wrap.js';

interface NodeRendererSettings {
  depth: boolean;
  opaque: boolean;
  clippingPlanes?: unknown[];
  getRenderObjectFunction(): unknown;
}

const hasDepth = /* @__PURE__ */ new WeakMap<WebGLRenderer, boolean>();

/** Whether the camera, the scene and the renderer are such that an opaque mesh hides what is behind it. */
export function allowsOcclusion({ renderer, root, camera }: Pass): boolean {
  if ((root as Scene).overrideMaterial || 'isArrayCamera' in camera) return false;
  // A mirrored view swaps the sides that three.js draws.
  const { elements } = camera.projectionMatrix;
  if (!(elements[0] * elements[5] > 0 && camera.matrixWorldInverse.determinant() > 0)) return false;

  const target: RenderTarget | null = (renderer as WebGLRenderer).getRenderTarget();
  // The occlusion buffer allows for the rounding of 24-bit depth.
  if (target && (!target.depthBuffer || target.depthTexture?.type === UnsignedShortType)) return false;
  if (isWebGL(renderer)) return renderer.clippingPlanes.length === 0 && (target !== null || canvasHasDepth(renderer));
  if (isCompiling(renderer)) return false;
  const settings = renderer as unknown as NodeRendererSettings;
  return (
    settings.opaque &&
    !settings.clippingPlanes?.length &&
    !settings.getRenderObjectFunction() &&
    (target !== null || settings.depth)
  );
}

function canvasHasDepth(renderer: WebGLRenderer): boolean {
  if (!hasDepth.has(renderer)) {
    const gl = renderer.getContext();
    hasDepth.set(renderer, gl.getParameter(gl.DEPTH_BITS) >= 24);
  }
  return hasDepth.get(renderer) === true;
}
