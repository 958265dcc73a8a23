import { messageOf } from '../../shared/errors.js';
import type { Batch, BatchTexture } from '../../shared/gpu.js';
import { KernelError } from '../kernelError.js';
import { DeviceLostError } from '../runner.js';
import { BINDINGS, type Settings, settingsWords, WORKGROUP_SIZE } from './shaders.js';
import { bindingsOf, uploadTexture } from './textures.js';

/** A batch on the device, with room for its results. */
export interface Upload {
  bindings: GPUBindGroup;
  outputs: GPUBuffer;
  destroy(): void;
}

/** A WebGPU device that only runs compute shaders, all with the same bindings. */
export class Compute {
  readonly lost: Promise<DeviceLostError>;
  private loss?: DeviceLostError;
  private readonly settings: GPUBuffer;
  private readonly layouts = new Map<string, GPUBindGroupLayout>();

  constructor(readonly device: GPUDevice) {
    this.lost = device.lost.then(({ message }) => {
      this.loss = new DeviceLostError(`The WebGPU device was lost${message && ` (${message.split('\n')[0]})`}`);
      return this.loss;
    });
    this.settings = this.buffer(settingsWords({ invocations: 0, cases: 0, repeats: 0 }), GPUBufferUsage.UNIFORM);
  }

  /** Turns what WebGPU reports on the side into an error: a KernelError, unless the device is gone. */
  async checked<T>(work: () => Promise<T>): Promise<T> {
    const filters = ['validation', 'out-of-memory', 'internal'] as const;
    for (const filter of filters) this.device.pushErrorScope(filter);
    const [outcome] = await Promise.allSettled([work()]);
    const reported = await Promise.all(filters.map(() => this.device.popErrorScope().catch(() => null)));
    if (this.loss) throw this.loss;
    if (outcome.status === 'rejected' && outcome.reason instanceof KernelError) throw outcome.reason;
    const refusal = reported.find(Boolean);
    if (refusal) throw new KernelError(`The driver refused the dispatch: ${refusal.message.trim()}`);
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  }

  async pipeline(code: string, textures: BatchTexture[]): Promise<GPUComputePipeline> {
    const { device } = this;
    const module = device.createShaderModule({ code });
    const errors = (await module.getCompilationInfo()).messages.filter(({ type }) => type === 'error');
    const log = errors.map(({ lineNum, message }) => `${message}\n  ${code.split('\n')[lineNum - 1]?.trim() ?? ''}`);
    if (log.length > 0) throw new KernelError(`The driver refused the shader: ${log.join('\n')}`);
    const layout = device.createPipelineLayout({ bindGroupLayouts: [this.layout(textures)] });
    return device.createComputePipelineAsync({ layout, compute: { module } }).catch((error: unknown) => {
      throw new KernelError(`The driver refused the shader: ${messageOf(error)}`);
    });
  }

  /** `outputs` is what the results hold until they are written. */
  upload({ inputs, textures }: Batch, outputs: Uint32Array): Upload {
    const images = textures.map((texture) => uploadTexture(this.device, texture));
    const buffers = [inputs, outputs].map((words) =>
      this.buffer(words, GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC),
    );
    const resources = [
      ...[...buffers, this.settings].map((buffer) => ({ buffer })),
      ...images.flatMap(({ view, sampler }) => [view, sampler]),
    ];
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    return {
      bindings: this.device.createBindGroup({ layout: this.layout(textures), entries }),
      outputs: buffers[BINDINGS.outputs],
      destroy() {
        for (const resource of [...buffers, ...images.map(({ image }) => image)]) resource.destroy();
      },
    };
  }

  dispatch(
    pipeline: GPUComputePipeline,
    { bindings }: Upload,
    settings: Settings,
    { timestampWrites, times = 1 }: GPUComputePassDescriptor & { times?: number } = {},
  ): void {
    const { device } = this;
    device.queue.writeBuffer(this.settings, 0, settingsWords(settings));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass({ timestampWrites });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindings);
    for (let i = 0; i < times; i++) pass.dispatchWorkgroups(Math.ceil(settings.invocations / WORKGROUP_SIZE));
    pass.end();
    device.queue.submit([encoder.finish()]);
  }

  /** The start of a buffer, once all that writes to it is done. */
  async read(source: GPUBuffer, size: number): Promise<ArrayBuffer> {
    const { device } = this;
    const readable = device.createBuffer({ size, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
    try {
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(source, 0, readable, 0, size);
      device.queue.submit([encoder.finish()]);
      await readable.mapAsync(GPUMapMode.READ);
      return readable.getMappedRange().slice(0);
    } finally {
      readable.destroy();
    }
  }

  private layout(textures: BatchTexture[]): GPUBindGroupLayout {
    const kinds = [
      ...(['read-only-storage', 'storage', 'uniform'] as const).map((type) => ({ buffer: { type } })),
      ...textures.flatMap((texture) => bindingsOf(this.device, texture)),
    ];
    const entries = kinds.map((kind, binding) => ({ ...kind, binding, visibility: GPUShaderStage.COMPUTE }));
    const key = textures.map(({ samplerType = 'sampler2D' }) => samplerType).join();
    const layout = this.layouts.get(key) ?? this.device.createBindGroupLayout({ entries });
    this.layouts.set(key, layout);
    return layout;
  }

  private buffer(words: Uint32Array, usage: number): GPUBuffer {
    // An empty buffer cannot be bound.
    const size = Math.max(words.byteLength, Uint32Array.BYTES_PER_ELEMENT);
    const buffer = this.device.createBuffer({ size, usage: usage | GPUBufferUsage.COPY_DST });
    this.device.queue.writeBuffer(buffer, 0, words);
    return buffer;
  }
}
