import { createBufferFromTypedArray } from 'twgl.js';
import { FLOAT } from '../../../codegen/ir/types.js';
import type { Batch, Kernel } from '../../shared/gpu.js';
import { type Clock, type ClockInfo, type Trial, wallClockTick } from '../timing/clock.js';
import { uploadBatch } from './arguments.js';
import type { FeedbackContext, FeedbackProgram } from './context.js';
import { timingShader, type VertexShader } from './shaders.js';

/** EXT_disjoint_timer_query_webgl2. */
interface TimerExtension {
  TIME_ELAPSED_EXT: number;
  GPU_DISJOINT_EXT: number;
}

interface Subject {
  kernel: FeedbackProgram;
  empty: FeedbackProgram;
  textures: Record<string, WebGLTexture>;
  cases: number;
}

/** Enough to fill the widest GPU several times over. */
const MAX_VERTICES = 2 ** 18;
/** Enough to make a vertex's fetches and its one store a small part of its time. */
const USUAL_REPEATS = 32;
/** Milliseconds. Browsers round timer queries by an amount that they do not tell. */
const QUERY_RESOLUTION = 0.01;
const QUERY_PATIENCE = 5000;
/** Disturbed readings, since the last `unload`, after which timer queries are given up. */
const MAX_DISJOINT = 16;

const PROBE: Kernel = {
  name: 'probe',
  glslName: 'probe',
  signature: { parameters: [{ name: 'x', type: FLOAT, direction: 'in' }], returns: FLOAT },
  glsl: 'float probe(float x) { for (int i = 0; i < 8; i++) x = sqrt(x * x + 1.0); return x; }',
};

/** Timer queries where they exist and can be believed; else the wall clock, from an idle GPU to a read-back. */
export class GpuClock implements Clock {
  private timer: TimerExtension | null;
  private disjoint = 0;
  private wallResolution = 0;
  private calibration?: Promise<void>;
  private subjects: Subject[] = [];
  private readonly programs = new Map<string, FeedbackProgram>();
  private readonly output: WebGLBuffer;

  constructor(private readonly context: FeedbackContext) {
    const { gl } = context;
    this.timer = gl.getExtension('EXT_disjoint_timer_query_webgl2');
    const storage = new Uint32Array(MAX_VERTICES * 4);
    this.output = createBufferFromTypedArray(gl, storage, gl.COPY_WRITE_BUFFER, gl.DYNAMIC_COPY);
    gl.bindBuffer(gl.COPY_WRITE_BUFFER, null);
  }

  async info(): Promise<ClockInfo> {
    this.calibration ??= this.calibrate();
    await this.calibration;
    if (this.timer) return { method: 'timer query', resolution: QUERY_RESOLUTION };
    return { method: 'fenced wall clock', resolution: this.wallResolution };
  }

  async load(kernel: Kernel, batch: Batch): Promise<number> {
    const subject: Subject = {
      kernel: this.link(timingShader(kernel, 'kernel')),
      empty: this.link(timingShader(kernel, 'empty')),
      textures: uploadBatch(this.context.gl, batch),
      cases: batch.count,
    };
    this.subjects.push(subject);
    // Calls that are timed share the first one's uniforms.
    this.context.use(subject.kernel);
    subject.kernel.uniforms.set(batch.inputs);
    // The wall clock blocks the page, so a kernel first has to show here that it ends.
    this.draw(subject, 'kernel', batch.count, 1);
    this.draw(subject, 'empty', batch.count, 1);
    await this.context.finish();
    return this.subjects.length - 1;
  }

  async time(trials: Trial[]): Promise<number[] | undefined> {
    if (!this.timer) return trials.map((trial) => this.timeByWallClock(trial));
    const times = await this.timeByQueries(trials, this.timer);
    if (!times && ++this.disjoint > MAX_DISJOINT) this.timer = null;
    return times;
  }

  async unload(): Promise<void> {
    for (const { textures } of this.subjects) {
      for (const texture of Object.values(textures)) this.context.gl.deleteTexture(texture);
    }
    for (const program of this.programs.values()) this.context.deleteProgram(program);
    this.subjects = [];
    this.programs.clear();
    this.disjoint = 0;
  }

  /** Some drivers' queries miss vertex work, or read zero. They must agree with the wall clock on a long batch. */
  private async calibrate(): Promise<void> {
    const subject = await this.load(PROBE, { count: 1, inputs: new Uint32Array(1), textures: [] });
    const trial: Trial = { subject, form: 'kernel', calls: 1 };
    const quickest = (): number => Math.min(...[0, 1, 2].map(() => this.timeByWallClock(trial)));
    const roundTrip = quickest();
    // The round trip is subtracted with the empty kernel; a part of it remains as jitter.
    this.wallResolution = Math.max(wallClockTick(), roundTrip / 4);
    if (!this.timer) return;

    const long = Math.min(Math.max(5, 20 * this.wallResolution), 50);
    let wall = roundTrip;
    while (wall < long && trial.calls < 2 ** 30) {
      trial.calls *= 2;
      wall = this.timeByWallClock(trial);
      if (wall >= long) wall = quickest();
    }
    const queried = await this.timeByQueries([trial, trial, trial], this.timer);
    if (!queried || Math.max(...queried) < wall / 4) this.timer = null;
  }

  private timeByWallClock(trial: Trial): number {
    const start = performance.now();
    this.run(trial);
    this.context.read(this.output, new Uint32Array(1));
    return performance.now() - start;
  }

  private async timeByQueries(trials: Trial[], timer: TimerExtension): Promise<number[] | undefined> {
    const { gl } = this.context;
    // Reading the flag clears it.
    gl.getParameter(timer.GPU_DISJOINT_EXT);
    const queries = trials.map((trial) => {
      const query = gl.createQuery();
      gl.beginQuery(timer.TIME_ELAPSED_EXT, query);
      this.run(trial);
      gl.endQuery(timer.TIME_ELAPSED_EXT);
      gl.flush();
      return query;
    });
    await this.context.finish();
    const available = (): boolean => queries.every((query) => gl.getQueryParameter(query, gl.QUERY_RESULT_AVAILABLE));
    const deadline = performance.now() + QUERY_PATIENCE;
    await this.context.until(() => available() || performance.now() > deadline);
    if (!available()) this.timer = null;
    const times = queries.map((query): number => gl.getQueryParameter(query, gl.QUERY_RESULT) / 1e6);
    for (const query of queries) gl.deleteQuery(query);
    return this.timer && !gl.getParameter(timer.GPU_DISJOINT_EXT) ? times : undefined;
  }

  private run({ subject, form, calls }: Trial): void {
    let repeats = 1;
    while ((repeats < USUAL_REPEATS && calls / repeats >= 128) || calls / repeats > MAX_VERTICES) repeats *= 2;
    this.draw(this.subjects[subject], form, calls / repeats, repeats);
  }

  private draw(subject: Subject, form: Trial['form'], vertices: number, repeats: number): void {
    const uniforms = { ...subject.textures, cases: subject.cases, repeats, zero: 0, one: 1 };
    this.context.capture(subject[form], uniforms, vertices, this.output);
  }

  private link(shader: VertexShader): FeedbackProgram {
    const program = this.programs.get(shader.source) ?? this.context.link(shader);
    this.programs.set(shader.source, program);
    return program;
  }
}
