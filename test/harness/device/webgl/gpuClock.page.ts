import { createBufferFromTypedArray } from 'twgl.js';
import { FLOAT } from '../../../../codegen/ir/types.js';
import { timeFamily } from '../../../../harness/device/timing/family.js';
import { uploadBatch } from '../../../../harness/device/webgl/arguments.js';
import { FeedbackContext } from '../../../../harness/device/webgl/context.js';
import { GpuClock } from '../../../../harness/device/webgl/gpuClock.js';
import { timingShader } from '../../../../harness/device/webgl/shaders.js';
import type { Kernel } from '../../../../harness/shared/gpu.js';

const TIMER = 'EXT_disjoint_timer_query_webgl2';
const GPU_DISJOINT = 0x8fbb;

function override<Args extends unknown[]>(method: (...args: Args) => unknown, change: (...args: Args) => unknown) {
  return function (this: unknown, ...args: Args) {
    const changed = change(...args);
    return changed === undefined ? method.apply(this, args) : changed;
  } as never;
}

export async function timeWith(fault: string) {
  const context = new FeedbackContext();
  const { gl } = context;
  if (fault === 'is missing')
    gl.getExtension = override(gl.getExtension, (name) => (name === TIMER ? null : undefined));
  if (fault === 'reads zero') {
    gl.getQueryParameter = override(gl.getQueryParameter, (_, name) => (name === gl.QUERY_RESULT ? 0 : undefined));
  }
  const clock = new GpuClock(context);
  await clock.info();
  if (fault === 'stays disjoint')
    gl.getParameter = override(gl.getParameter, (name) => name === GPU_DISJOINT || undefined);

  const signature = { parameters: [{ name: 'x', type: FLOAT, direction: 'in' as const }], returns: FLOAT };
  const kernel = { name: 'f', glslName: 'f', signature, glsl: 'float f(float x) { return sqrt(x); }' };
  const batch = { count: 1, inputs: new Uint32Array(1), textures: [] };
  return timeFamily(clock, [{ kernel, batch }], { rounds: 6, batch: 1 }).finally(() => context.dispose());
}

/** What one vertex of the timing shader captures, when the uniforms that should change nothing do. */
export async function captureWith(kernel: Kernel, inputs: number[], uniforms: Record<string, number>) {
  const context = new FeedbackContext();
  const { gl } = context;
  const textures = uploadBatch(gl, { count: 1, inputs: Uint32Array.from(inputs), textures: [] });
  const captured = new Uint32Array(4);
  const output = createBufferFromTypedArray(gl, captured, gl.COPY_WRITE_BUFFER);
  gl.bindBuffer(gl.COPY_WRITE_BUFFER, null);
  context.capture(context.link(timingShader(kernel, 'kernel')), { ...textures, cases: 1, ...uniforms }, 1, output);
  context.read(output, captured);
  context.dispose();
  return captured[0];
}
