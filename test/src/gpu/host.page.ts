import { DepthPyramid, GpuCuller } from '../../../src/gpu/index.js';
import { camera, cube } from './cameras.js';
import { checkNoError, compile, createContext, floatTexture, messageOf } from './context.js';

type Gl = WebGL2RenderingContext;

/** Behind the left half of the wall, which is at z = -2; behind its open right half; before it; behind the eye. */
const BOXES = [cube(-10, 0, -20), cube(10, 0, -20), cube(-0.7, 0, -1.5, 0.1), cube(0, 0, 20)].flat();
const wallOf = (gl: Gl) => floatTexture(gl, 4, 1, [50 / 99, 50 / 99, 1, 1]);

function frame(culler: GpuCuller, pyramid: DepthPyramid, wall: WebGLTexture): Promise<number[]> {
  pyramid.build(wall, 4, 1);
  culler.cull({ ...camera(), pyramid });
  return culler.read().then((ids) => Array.from(ids));
}

/** Sets all that could spoil a draw call, transform feedback or a read. */
function makeHostile(gl: Gl, result: WebGLBuffer | null): void {
  for (const unit of [0, 3]) {
    gl.activeTexture(gl.TEXTURE0 + unit);
    floatTexture(gl, 1, 1, [0]);
    const sampler = gl.createSampler();
    gl.samplerParameteri(sampler, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    gl.bindSampler(unit, sampler);
  }
  gl.useProgram(compile(gl, 'out float x; void main() { x = 7.0; }', undefined, ['x']));
  gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, gl.createTransformFeedback());
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, gl.createBuffer());
  gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, 8, gl.DYNAMIC_COPY);
  gl.beginTransformFeedback(gl.POINTS);

  gl.bindVertexArray(gl.createVertexArray());
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
  const targets = [
    gl.ARRAY_BUFFER,
    gl.COPY_READ_BUFFER,
    gl.COPY_WRITE_BUFFER,
    gl.PIXEL_PACK_BUFFER,
    gl.PIXEL_UNPACK_BUFFER,
  ];
  for (const target of targets) gl.bindBuffer(target, result ?? gl.createBuffer());
  gl.bindBufferBase(gl.UNIFORM_BUFFER, 2, result);
  gl.vertexAttribPointer(1, 1, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(1);
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, gl.createFramebuffer());
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, gl.createFramebuffer());
  gl.bindRenderbuffer(gl.RENDERBUFFER, gl.createRenderbuffer());

  const tests = [gl.SCISSOR_TEST, gl.STENCIL_TEST, gl.CULL_FACE, gl.RASTERIZER_DISCARD, gl.POLYGON_OFFSET_FILL];
  for (const capability of [...tests, gl.BLEND, gl.SAMPLE_COVERAGE, gl.SAMPLE_ALPHA_TO_COVERAGE]) gl.enable(capability);
  gl.viewport(5, 6, 7, 8);
  gl.scissor(9, 9, 0, 0);
  gl.stencilFunc(gl.NEVER, 0, 0);
  gl.cullFace(gl.FRONT_AND_BACK);
  gl.polygonOffset(1e4, 1e7);
  gl.blendFunc(gl.ZERO, gl.ZERO);
  gl.sampleCoverage(0, false);
  gl.colorMask(false, true, false, true);
  gl.depthMask(false);
  gl.depthFunc(gl.NEVER);
  gl.depthRange(0, 0.125);
  for (const name of [
    gl.PACK_ROW_LENGTH,
    gl.PACK_SKIP_PIXELS,
    gl.UNPACK_ROW_LENGTH,
    gl.UNPACK_SKIP_ROWS,
    gl.UNPACK_FLIP_Y_WEBGL,
  ]) {
    gl.pixelStorei(name, 1);
  }
  const indexed = gl.getExtension('OES_draw_buffers_indexed');
  indexed?.disableiOES(gl.BLEND, 1);
  indexed?.colorMaskiOES(1, true, false, false, false);
}

/** Every value that `getParameter` gives for any constant, and the indexed ones. */
function snapshot(gl: Gl): Map<string, unknown> {
  const state = new Map<string, unknown>();
  const record = (name: string, value: unknown) =>
    state.set(name, ArrayBuffer.isView(value) || Array.isArray(value) ? String(value) : value);
  const constants = gl as unknown as Record<string, number>;
  for (const name in gl) if (/^[A-Z\d_]+$/.test(name)) record(name, gl.getParameter(constants[name]));
  for (const name of ['TRANSFORM_FEEDBACK_BUFFER_BINDING', 'UNIFORM_BUFFER_BINDING', 'COLOR_WRITEMASK']) {
    for (const index of [0, 1, 2]) record(`${name}[${index}]`, gl.getIndexedParameter(constants[name], index));
  }
  for (const name of [
    'VERTEX_ATTRIB_ARRAY_BUFFER_BINDING',
    'VERTEX_ATTRIB_ARRAY_ENABLED',
    'VERTEX_ATTRIB_ARRAY_DIVISOR',
  ]) {
    for (const index of [0, 1, 2]) record(`${name}[${index}]`, gl.getVertexAttrib(index, constants[name]));
  }
  const unit = gl.getParameter(gl.ACTIVE_TEXTURE);
  gl.activeTexture(gl.TEXTURE0);
  for (const name of ['TEXTURE_BINDING_2D', 'SAMPLER_BINDING']) record(`${name}[0]`, gl.getParameter(constants[name]));
  gl.activeTexture(unit);
  // Most constants name no parameter.
  while (gl.getError());
  return state;
}

/** @param warm Whether the culler has run before, and its result is then bound to every target. */
export async function amidHostState(without: string[], warm: boolean) {
  const gl = createContext({ without });
  const wall = wallOf(gl);
  const [culler, pyramid] = [new GpuCuller(gl), new DepthPyramid(gl)];
  culler.setBoxes(BOXES);
  if (warm) await frame(culler, pyramid, floatTexture(gl, 4, 1, [0, 0, 0, 0]));
  makeHostile(gl, warm ? culler.buffer : null);
  checkNoError(gl);
  const before = snapshot(gl);
  const ids = await frame(culler, pyramid, wall);
  checkNoError(gl);
  const changed = [...snapshot(gl)]
    .filter(([name, value]) => !Object.is(value, before.get(name)))
    .map(([name]) => name);
  gl.getExtension('WEBGL_lose_context')?.loseContext();
  return { ids, changed };
}

export async function throughLostContext() {
  const gl = createContext();
  const loser = gl.getExtension('WEBGL_lose_context') as WEBGL_lose_context;
  const lost = new Promise((resolve) => {
    gl.canvas.addEventListener('webglcontextlost', (event) => resolve(event.preventDefault()));
  });
  // This listener comes before any of ours, and draws at once.
  const restored = new Promise((resolve) => {
    gl.canvas.addEventListener('webglcontextrestored', () => {
      culler.cull({ ...camera(), pyramid });
      const withOldPyramid = culler.read().then((ids) => Array.from(ids));
      late.cull(camera());
      resolve(
        Promise.all([withOldPyramid, frame(culler, pyramid, wallOf(gl)), late.read().then((ids) => Array.from(ids))]),
      );
    });
  });

  const [culler, pyramid] = [new GpuCuller(gl), new DepthPyramid(gl)];
  const wall = wallOf(gl);
  culler.setBoxes(BOXES);
  const pending = messageOf(() => frame(culler, pyramid, wall));
  loser.loseContext();
  await lost;
  const late = new GpuCuller(gl);
  late.setBoxes(BOXES);
  culler.bindAttribute(0);
  const whileLost = await messageOf(() => frame(culler, pyramid, wall));
  const resourcesWhileLost = [culler.buffer, pyramid.texture];
  await new Promise((resolve) => setTimeout(resolve));
  loser.restoreContext();
  const afterwards = await restored;
  checkNoError(gl);
  return { pending: await pending, whileLost, resourcesWhileLost, afterwards };
}

export async function afterDispose() {
  const gl = createContext();
  const wall = wallOf(gl);
  const alive = new Set<unknown>();
  let made = 0;
  const methods = gl as unknown as Record<string, (...args: unknown[]) => unknown>;
  for (const name in gl) {
    if (!/^(create|delete|fenceSync)/.test(name)) continue;
    const original = methods[name].bind(gl);
    methods[name] = (...args) => {
      const result = original(...args);
      if (name.startsWith('delete')) alive.delete(args[0]);
      else made = Math.max(made, alive.add(result).size);
      return result;
    };
  }

  const [culler, pyramid] = [new GpuCuller(gl), new DepthPyramid(gl)];
  culler.setBoxes(BOXES);
  pyramid.build(wall, 2, 1);
  await frame(culler, pyramid, wall);
  const pending = messageOf(() => frame(culler, pyramid, wall));
  culler.dispose();
  pyramid.dispose();
  const message = await pending;
  checkNoError(gl);
  return { made, left: Array.from(alive, String), pending: message, wallSurvives: gl.isTexture(wall) };
}
