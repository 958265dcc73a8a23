import { openWebGpu } from '../../../../harness/device/webgpu/runner.js';

let opened: ReturnType<typeof openWebGpu>;
const runner = () => (opened ??= openWebGpu());

export async function run(kernel, count: number, inputs: number[], textures = []) {
  return [...(await (await runner()).run(kernel, { count, inputs: Uint32Array.from(inputs), textures }))];
}

/** The compiler's errors and warnings. */
export async function complaints(code: string) {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  const { messages } = await device.createShaderModule({ code }).getCompilationInfo();
  device.destroy();
  return messages.map(({ lineNum, message }) => `${lineNum}: ${message}`);
}

/** Opens a runner of its own, on an adapter that keeps some features to itself. */
async function without(features: string[], info?: object) {
  const adapter = await navigator.gpu.requestAdapter();
  if (info) Object.defineProperty(adapter, 'info', { value: info });
  Object.defineProperty(adapter, 'features', {
    value: new Set([...adapter.features].filter((f) => !features.includes(f))),
  });
  navigator.gpu.requestAdapter = async () => adapter;
  return openWebGpu().finally(() => delete navigator.gpu.requestAdapter);
}

export async function time(kernel, inputs: number[], missing: string[], info?: object, readsZero = false) {
  const clock = await without(missing, info);
  // A wall clock that does not depend on the machine's load: it shows the size of each dispatch.
  const { dispatchWorkgroups } = GPUComputePassEncoder.prototype;
  const { resolveQuerySet } = GPUCommandEncoder.prototype;
  let now = 0;
  performance.now = () => (now += 0.01);
  GPUComputePassEncoder.prototype.dispatchWorkgroups = function (count) {
    if (readsZero) now += count;
    dispatchWorkgroups.call(this, count);
  };
  if (readsZero) GPUCommandEncoder.prototype.resolveQuerySet = () => undefined;
  const { method } = await clock.info();
  Object.assign(GPUComputePassEncoder.prototype, { dispatchWorkgroups });
  Object.assign(GPUCommandEncoder.prototype, { resolveQuerySet });
  delete performance.now;
  const subject = await clock.load(kernel, { count: 1, inputs: Uint32Array.from(inputs), textures: [] });
  const times = await clock.time(['kernel', 'empty'].map((form) => ({ subject, form, calls: 5 * 2 ** 12 })));
  await clock.unload();
  clock.dispose();
  return { method, times };
}

export async function runWithout(missing: string[], kernel, inputs: number[], textures) {
  await (await without(missing)).run(kernel, { count: 1, inputs: Uint32Array.from(inputs), textures });
}

export async function runAfterLoss(kernel) {
  const lost = await openWebGpu();
  lost.dispose();
  await lost.lost;
  return lost.run(kernel, { count: 1, inputs: new Uint32Array(1), textures: [] }).catch(({ name }) => name);
}

export async function refusal(gpu?: 'none' | 'no adapter') {
  const value = gpu === 'none' ? undefined : { requestAdapter: async () => null };
  if (gpu) Object.defineProperty(navigator, 'gpu', { value, configurable: true });
  const opening = openWebGpu().catch(({ message }) => message);
  return opening.finally(() => delete navigator.gpu);
}

/** Renders a wall at depth 0.25 over the upper half of a small screen, and gives the depths as they lie in memory. */
export async function renderUpperWall(size: number) {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  const code = `@vertex fn main(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
    return vec4f(array(vec2f(-9, 0), vec2f(9, 0), vec2f(0, 9))[i], 0.25, 1); }`;
  const format = 'depth32float';
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const texture = device.createTexture({ size: [size, size], format, usage });
  const buffer = device.createBuffer({ size: 256 * size, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginRenderPass({
    colorAttachments: [],
    depthStencilAttachment: {
      view: texture.createView(),
      depthClearValue: 1,
      depthLoadOp: 'clear',
      depthStoreOp: 'store',
    },
  });
  const vertex = { module: device.createShaderModule({ code }) };
  const depthStencil = { format, depthWriteEnabled: true, depthCompare: 'less' } as const;
  pass.setPipeline(device.createRenderPipeline({ layout: 'auto', vertex, depthStencil }));
  pass.draw(3);
  pass.end();
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 256 }, [size, size]);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  return [...new Float32Array(buffer.getMappedRange())].filter((_, i) => i % 64 < size);
}
