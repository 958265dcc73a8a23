import { FLOAT } from '../../../codegen/ir/types.js';
import type { Batch, Kernel } from '../../shared/gpu.js';
import { type Clock, type ClockInfo, type Trial, wallClockTick } from '../timing/clock.js';
import type { Compute, Upload } from './compute.js';
import { timingShader } from './shaders.js';

interface Subject {
  kernel: GPUComputePipeline;
  empty: GPUComputePipeline;
  upload: Upload;
  cases: number;
}

/** Enough to fill the widest GPU several times over. */
const MAX_INVOCATIONS = 2 ** 18;
/** Enough to make an invocation's loads and its one store a small part of its time. */
const USUAL_REPEATS = 32;
/** Under this, invocations would leave lanes idle. */
const LEAST_INVOCATIONS = 128;
/** Milliseconds. Browsers coarsen timestamps by an amount that they do not tell: Chrome, to 100 µs. */
const TIMESTAMP_RESOLUTION = 0.1;
/** Readings that ran backwards, since the last `unload`, after which timestamps are given up. */
const MAX_DISTURBED = 16;
/** Milliseconds. Timestamps must show the first before the wall clock shows the second, which a busy page stays under. */
const [BELIEVED_PROBE, LONGEST_PROBE] = [5, 200];

const PROBE: Kernel = {
  name: 'probe',
  glslName: 'probe',
  signature: { parameters: [{ name: 'x', type: FLOAT, direction: 'in' }], returns: FLOAT },
  glsl: '',
  wgsl: {
    name: 'probe',
    code: 'fn probe(x: f32) -> f32 { var y = x; for (var i = 0; i < 8; i++) { y = sqrt(y * y + 1.0); } return y; }',
    parameters: [{ name: 'x', type: 'f32' }],
    samplers: [],
  },
};

/** Timestamp queries where they exist and can be believed; else the wall clock, from an idle GPU to a read-back. */
export class WebGpuClock implements Clock {
  private hasTimestamps: boolean;
  private disturbed = 0;
  private wallResolution = 0;
  private calibration?: Promise<void>;
  private subjects: Subject[] = [];

  /**
   * @param loops Whether an invocation may repeat its call. SwiftShader can take minutes to compile a loop around a few
   * dozen branches, so on a software renderer the dispatch is repeated instead.
   */
  constructor(
    private readonly compute: Compute,
    private readonly loops: boolean,
  ) {
    this.hasTimestamps = compute.device.features.has('timestamp-query');
  }

  async info(): Promise<ClockInfo> {
    this.calibration ??= this.calibrate();
    await this.calibration;
    if (this.hasTimestamps) return { method: 'timestamp query', resolution: TIMESTAMP_RESOLUTION };
    return { method: 'fenced wall clock', resolution: this.wallResolution };
  }

  load(kernel: Kernel, batch: Batch): Promise<number> {
    const { compute } = this;
    return compute.checked(async () => {
      const subject: Subject = {
        kernel: await compute.pipeline(timingShader(kernel, 'kernel', this.loops), batch.textures),
        empty: await compute.pipeline(timingShader(kernel, 'empty', this.loops), batch.textures),
        upload: compute.upload(batch, new Uint32Array(MAX_INVOCATIONS)),
        cases: batch.count,
      };
      this.subjects.push(subject);
      const once = { invocations: batch.count, cases: batch.count, repeats: 1 };
      for (const pipeline of [subject.kernel, subject.empty]) compute.dispatch(pipeline, subject.upload, once);
      await this.finish(subject);
      return this.subjects.length - 1;
    });
  }

  time(trials: Trial[]): Promise<number[] | undefined> {
    return this.compute.checked(async () => {
      if (!this.hasTimestamps) return this.timeByWallClock(trials);
      const times = await this.timeByTimestamps(trials);
      if (!times && ++this.disturbed > MAX_DISTURBED) this.hasTimestamps = false;
      return times;
    });
  }

  async unload(): Promise<void> {
    for (const { upload } of this.subjects) upload.destroy();
    this.subjects = [];
    this.disturbed = 0;
  }

  /** A driver's timestamps may miss the work, or read zero. They must grow with the batch. */
  private async calibrate(): Promise<void> {
    const subject = await this.load(PROBE, { count: 1, inputs: new Uint32Array(1), textures: [] });
    const trial: Trial = { subject, form: 'kernel', calls: 1 };
    const quickest = async (): Promise<number> => Math.min(...(await this.timeByWallClock([trial, trial, trial])));
    const roundTrip = await quickest();
    // The round trip is subtracted with the empty kernel; a part of it remains as jitter.
    this.wallResolution = Math.max(wallClockTick(), roundTrip / 4);
    while (this.hasTimestamps) {
      const [stamped = 0] = (await this.timeByTimestamps([trial])) ?? [];
      if (stamped >= BELIEVED_PROBE) return;
      trial.calls *= 4;
      this.hasTimestamps = trial.calls <= 2 ** 30 && (await quickest()) - roundTrip < LONGEST_PROBE;
    }
  }

  private async finish({ upload }: Subject): Promise<void> {
    await this.compute.read(upload.outputs, Uint32Array.BYTES_PER_ELEMENT);
  }

  private async timeByWallClock(trials: Trial[]): Promise<number[]> {
    const times: number[] = [];
    for (const trial of trials) {
      const start = performance.now();
      this.run(trial);
      await this.finish(this.subjects[trial.subject]);
      times.push(performance.now() - start);
    }
    return times;
  }

  private async timeByTimestamps(trials: Trial[]): Promise<number[] | undefined> {
    const { device } = this.compute;
    const count = 2 * trials.length;
    const querySet = device.createQuerySet({ type: 'timestamp', count });
    const size = count * BigUint64Array.BYTES_PER_ELEMENT;
    const resolved = device.createBuffer({ size, usage: GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC });
    try {
      for (const [i, trial] of trials.entries()) {
        this.run(trial, { querySet, beginningOfPassWriteIndex: 2 * i, endOfPassWriteIndex: 2 * i + 1 });
        // A GPU may run passes side by side, and each would then be timed with its neighbour.
        await device.queue.onSubmittedWorkDone();
      }
      const encoder = device.createCommandEncoder();
      encoder.resolveQuerySet(querySet, 0, count, resolved, 0);
      device.queue.submit([encoder.finish()]);
      const nanoseconds = new BigUint64Array(await this.compute.read(resolved, size));
      const times = trials.map((_, i) => Number(nanoseconds[2 * i + 1] - nanoseconds[2 * i]) / 1e6);
      return times.every((time) => time >= 0) ? times : undefined;
    } finally {
      querySet.destroy();
      resolved.destroy();
    }
  }

  private run({ subject, form, calls }: Trial, timestampWrites?: GPUComputePassTimestampWrites): void {
    const usual = this.loops ? USUAL_REPEATS : 1;
    let repeats = 1;
    while ((repeats < usual && calls / repeats >= LEAST_INVOCATIONS) || calls / repeats > MAX_INVOCATIONS) {
      repeats *= 2;
    }
    const { [form]: pipeline, upload, cases } = this.subjects[subject];
    this.compute.dispatch(
      pipeline,
      upload,
      { invocations: calls / repeats, cases, repeats },
      { timestampWrites, times: this.loops ? 1 : repeats },
    );
  }
}
