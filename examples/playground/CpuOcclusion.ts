import { BoxTree, OcclusionBuffer } from 'cullkit';
import type { Camera } from '../shared/camera.js';

/** Occlusion culling on the CPU. Here every box is solid, so every box is an occluder too. */
export class CpuOcclusion {
  /** 1 for each box in the frustum that the last `cull` found hidden. */
  readonly hidden: Uint8Array;
  summary = '';
  private readonly buffer = new OcclusionBuffer(512, 288);
  private readonly image = new Uint8Array(4 * this.buffer.width * this.buffer.height);
  private readonly tree: BoxTree;

  constructor(private readonly minMax: Float32Array) {
    this.tree = BoxTree.from(minMax);
    this.hidden = new Uint8Array(this.tree.size);
  }

  cull(camera: Camera, planes: Float32Array): void {
    const { buffer, tree, hidden } = this;
    // An application needs no such list. The playground tells the hidden from those outside the frustum.
    hidden.fill(0);
    for (const id of tree.cull(planes)) hidden[id] = 1;

    const start = performance.now();
    buffer.begin(camera.viewProjection);
    buffer.drawBoxes(this.minMax);
    const visible = tree.cull(planes, buffer);
    this.summary = `${buffer.stats.occluders} drawn, ${(performance.now() - start).toFixed(1)} ms`;
    for (const id of visible) hidden[id] = 0;
  }

  copyImage(gl: WebGL2RenderingContext, texture: WebGLTexture): void {
    const { buffer, image } = this;
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texImage2D(
      gl.TEXTURE_2D,
      0,
      gl.RGBA,
      buffer.width,
      buffer.height,
      0,
      gl.RGBA,
      gl.UNSIGNED_BYTE,
      buffer.readImage(image),
    );
  }

  dispose(): void {
    this.tree.dispose();
    this.buffer.dispose();
  }
}
