import { type Camera, REVISION, type RenderTarget, type Scene, UnsignedShortType, type WebGLRenderer } from 'three';
import { FINE_DEPTH_STEP } from '../../scene/Margins.js';
import type { Eye, View } from '../../scene/View.js';
import { eyesOf, isWebGL, nearOf, type Pass, type Renderer, toEye } from '../renderer/pass.js';
import { isCompiling } from '../renderer/wrap.js';
import { hasOwn } from '../stock.js';
import { VIEW } from './reasons.js';

interface NodeRendererSettings {
  depth: boolean;
  opaque: boolean;
  highPrecision?: boolean;
  logarithmicDepthBuffer: boolean;
  drawingPipeline?: object;
  getRenderObjectFunction(): unknown;
}

const canvasDepthBits = /* @__PURE__ */ new WeakMap<Renderer, number>();

/** The camera, the render target and the renderer's settings, as the core knows them. */
export function readView(pass: Pass, kind: View['kind']): View {
  const { renderer, camera } = pass;
  const settings = renderer as unknown as NodeRendererSettings;
  const eyes = eyesOf(camera).map((eye) => toEye(eye, pass));
  const bits = depthBitsOf(renderer);
  const isLogarithmic = isWebGL(renderer)
    ? renderer.capabilities.logarithmicDepthBuffer
    : settings.logarithmicDepthBuffer;
  let whyNoOcclusion = isWebGL(renderer) ? undefined : whyNodeRendererMayNotHide(renderer, settings);
  if (bits === 0) whyNoOcclusion = VIEW.noDepth;
  if (eyes.some(({ isMirrored }) => isMirrored)) whyNoOcclusion = VIEW.mirrored;
  return {
    kind,
    camera,
    overrideMaterial: (pass.root as Scene).overrideMaterial ?? null,
    layers: camera.layers.mask,
    eyes,
    depthStep: Math.max(2 ** -bits, FINE_DEPTH_STEP),
    logDepthRange: isLogarithmic && eyes[0]?.isPerspective ? Math.max(...eyesOf(camera).map(logDepthRangeOf)) : 0,
    eyeReach:
      eyes.length > 0 ? eyeReachOf(eyesOf(camera)[0], eyes[0], !isWebGL(renderer) && !settings.highPrecision) : 0,
    whyNoOcclusion,
  };
}

/** Those that the renderer tests spheres against. For an array of cameras, older releases use the array's own. */
export function frustaOf(pass: Pass, eyes: readonly Eye[]): number[][] {
  const usesOwn =
    'isArrayCamera' in pass.camera && Number.parseInt(REVISION, 10) < (isWebGL(pass.renderer) ? 187 : 176);
  return usesOwn ? [toEye(pass.camera, pass).planes] : eyes.map(({ planes }) => planes);
}

/** Any other pipeline, a subclass of the standard one included, has its own rules for what is drawn. */
export function hasStandardPipeline(renderer: Renderer): boolean {
  const { drawingPipeline: pipeline } = renderer as unknown as NodeRendererSettings;
  if (!pipeline) return true;
  const isBaseClass = Object.getPrototypeOf(Object.getPrototypeOf(pipeline)) === Object.prototype;
  return (
    isBaseClass &&
    '_bundleDepth' in pipeline &&
    !['project', 'isCulled', 'pushRenderItem'].some((name) => hasOwn(pipeline, name))
  );
}

function whyNodeRendererMayNotHide(
  renderer: Exclude<Renderer, WebGLRenderer>,
  settings: NodeRendererSettings,
): string | undefined {
  if (isCompiling(renderer)) return VIEW.compiling;
  if (!settings.opaque) return VIEW.noOpaque;
  return settings.getRenderObjectFunction() ? VIEW.renderFunction : undefined;
}

function depthBitsOf(renderer: Renderer): number {
  const target: (RenderTarget & { isXRRenderTarget?: boolean }) | null = (renderer as WebGLRenderer).getRenderTarget();
  if (target && !target.depthBuffer) return 0;
  if (target?.depthTexture) return target.depthTexture.type === UnsignedShortType ? 16 : 24;
  if (!isWebGL(renderer)) return target || (renderer as unknown as NodeRendererSettings).depth ? 24 : 0;
  if (target && !target.isXRRenderTarget) return 24;

  // A headset's own framebuffer may have fewer bits than the canvas, and is asked each time.
  const known = target ? undefined : canvasDepthBits.get(renderer);
  const gl = renderer.getContext();
  // A lost context answers null, which must not be kept.
  const bits: number | null = known ?? gl.getParameter(gl.DEPTH_BITS);
  if (!target && known === undefined && bits !== null) canvasDepthBits.set(renderer, bits);
  return bits ?? 0;
}

/** The larger of the two renderers' ranges. With no `far`, it is not known. */
function logDepthRangeOf(camera: Camera): number {
  const far = Number((camera as { far?: number }).far);
  return Math.log(Math.max(1 + far, far / nearOf(camera))) || Infinity;
}

/** @param isInWorld Whether the GPU is given the model and view matrices apart, and so works in world space. */
function eyeReachOf(camera: Camera, { position }: Eye, isInWorld: boolean): number {
  const [x, y, z] = camera.matrixWorld.elements.slice(12, 15);
  // A bare camera may have its view in its projection, which the GPU applies too.
  const inProjection =
    'isOrthographicCamera' in camera ? 0 : Math.hypot(position[0] - x, position[1] - y, position[2] - z);
  return (inProjection > 1e-3 ? inProjection : 0) + (isInWorld ? Math.hypot(x, y, z) : 0);
}
