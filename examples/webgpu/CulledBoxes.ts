import cullSource from './cull.wgsl';
import drawSource from './draw.wgsl';

const WORKGROUP_SIZE = 64;
/** Vertices of a box, instances, first vertex and first instance. The compute shader counts the instances. */
const EMPTY_DRAW = Uint32Array.of(14, 0, 0, 0);
/** Two matrices and a flag, padded to 16 bytes. */
const FRAME_BYTES = 144;
const BACKGROUND = [0.04, 0.06, 0.11, 1];

/** Culls boxes in a compute shader, and draws those that are left with no round trip to the CPU. */
export class CulledBoxes {
  readonly count: number;
  private readonly frame: GPUBuffer;
  private readonly drawArguments: GPUBuffer;
  private readonly cull: GPUComputePipeline;
  private readonly render: GPURenderPipeline;
  private readonly cullBindings: GPUBindGroup;
  private readonly renderBindings: GPUBindGroup;
  private depth?: GPUTexture;

  constructor(
    private readonly device: GPUDevice,
    boxes: Float32Array,
    format: GPUTextureFormat,
  ) {
    const { STORAGE, UNIFORM, INDIRECT, COPY_SRC, COPY_DST } = GPUBufferUsage;
    this.count = boxes.length / 6;
    const bounds = device.createBuffer({ size: boxes.byteLength, usage: STORAGE | COPY_DST });
    device.queue.writeBuffer(bounds, 0, boxes);
    const kept = device.createBuffer({ size: 4 * this.count, usage: STORAGE });
    this.frame = device.createBuffer({ size: FRAME_BYTES, usage: UNIFORM | COPY_DST });
    this.drawArguments = device.createBuffer({
      size: EMPTY_DRAW.byteLength,
      usage: STORAGE | INDIRECT | COPY_SRC | COPY_DST,
    });

    const [cullModule, module] = [cullSource, drawSource].map((code) => device.createShaderModule({ code }));
    this.cull = device.createComputePipeline({ layout: 'auto', compute: { module: cullModule } });
    this.render = device.createRenderPipeline({
      layout: 'auto',
      vertex: { module },
      fragment: { module, targets: [{ format }] },
      primitive: { topology: 'triangle-strip', frontFace: 'cw', cullMode: 'back' },
      depthStencil: { format: 'depth32float', depthWriteEnabled: true, depthCompare: 'greater' },
    });
    const bind = (pipeline: GPUPipelineBase, buffers: GPUBuffer[]): GPUBindGroup =>
      device.createBindGroup({
        layout: pipeline.getBindGroupLayout(0),
        entries: buffers.map((buffer, binding) => ({ binding, resource: { buffer } })),
      });
    this.cullBindings = bind(this.cull, [this.frame, bounds, kept, this.drawArguments]);
    this.renderBindings = bind(this.render, [this.frame, bounds, kept]);
  }

  /** Both matrices are projection * view, with reversed depth. */
  draw(target: GPUTexture, culledBy: Iterable<number>, seenBy: Iterable<number>, culls: boolean): void {
    const { device } = this;
    if (this.depth?.width !== target.width || this.depth.height !== target.height) {
      this.depth?.destroy();
      const size = [target.width, target.height];
      this.depth = device.createTexture({ size, format: 'depth32float', usage: GPUTextureUsage.RENDER_ATTACHMENT });
    }
    device.queue.writeBuffer(this.frame, 0, Float32Array.of(...culledBy, ...seenBy, Number(culls)));
    device.queue.writeBuffer(this.drawArguments, 0, EMPTY_DRAW);
    const encoder = device.createCommandEncoder();

    const culling = encoder.beginComputePass();
    culling.setPipeline(this.cull);
    culling.setBindGroup(0, this.cullBindings);
    culling.dispatchWorkgroups(Math.ceil(this.count / WORKGROUP_SIZE));
    culling.end();

    const drawing = encoder.beginRenderPass({
      colorAttachments: [{ view: target.createView(), clearValue: BACKGROUND, loadOp: 'clear', storeOp: 'store' }],
      depthStencilAttachment: {
        view: this.depth.createView(),
        depthClearValue: 0,
        depthLoadOp: 'clear',
        depthStoreOp: 'discard',
      },
    });
    drawing.setPipeline(this.render);
    drawing.setBindGroup(0, this.renderBindings);
    drawing.drawIndirect(this.drawArguments, 0);
    drawing.end();
    device.queue.submit([encoder.finish()]);
  }

  /** How many boxes the last frame drew. Only the panel needs to know. */
  async readDrawn(): Promise<number> {
    const { device } = this;
    const copy = device.createBuffer({
      size: EMPTY_DRAW.byteLength,
      usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ,
    });
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(this.drawArguments, 0, copy, 0, copy.size);
    device.queue.submit([encoder.finish()]);
    await copy.mapAsync(GPUMapMode.READ);
    const [, drawn] = new Uint32Array(copy.getMappedRange());
    copy.destroy();
    return drawn;
  }
}
