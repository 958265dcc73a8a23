import { MAX_STEPS } from '../../../codegen/backends/bounds/interpreter.js';
import { repeatCommand } from '../../shared/command.js';
import type { Batch, Gpu, Stage } from '../../shared/gpu.js';
import { readCall, writeCall } from '../../shared/leaves.js';
import type { Plan, PlannedFunction } from '../../shared/plan.js';
import { describeCall } from '../../shared/report/format.js';
import type { Failure, FunctionResult } from '../../shared/report/schema.js';
import { formatCount } from '../../shared/report/text.js';
import { Cases } from '../cases/cases.js';
import { describeInputs, isWorse, Judge, type Judgement } from '../verdict/judge.js';
import { shrink } from '../verdict/shrink.js';
import { type StepCounter, stepCounter } from '../verdict/steps.js';
import { Tally } from '../verdict/tally.js';
import { UndefinedWatch } from '../verdict/undefinedWatch.js';
import { EndlessCall, safeBatches } from './batches.js';
import type { Twin } from './twins.js';

const FAILURES_KEPT = 3;
/** Milliseconds. */
const HEARTBEAT = 1000;

/** Runs the cases of one function on a device, in each kind of shader, and judges each. */
export class FunctionCheck {
  private readonly judge: Judge;
  private readonly cases: Cases;
  private readonly countSteps: StepCounter | undefined;
  private readonly watch: UndefinedWatch;
  private readonly stages: NonNullable<FunctionResult['stages']>;
  private readonly tally: Tally;
  private readonly failures: Failure[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly planned: PlannedFunction,
    twin: Twin,
    private readonly gpu: Gpu,
  ) {
    this.judge = new Judge(plan, planned, twin);
    this.cases = new Cases(plan, planned);
    this.countSteps = stepCounter(plan, planned);
    this.watch = new UndefinedWatch(plan, planned);
    this.tally = new Tally(planned.reducedPrecision);
    const offered = gpu.stages ?? ['vertex'];
    const wanted = offered.filter((stage) => planned.stages?.includes(stage) ?? true);
    this.stages = (wanted.length > 0 ? wanted : offered).map((stage) => ({ stage, cases: 0, mismatches: 0 }));
  }

  get usesScene(): boolean {
    return this.cases.count > this.cases.drawnCount;
  }

  /** Rejects if the device fails. What concerns this function alone becomes the result's `error`. */
  async run(onBatch: () => unknown): Promise<FunctionResult> {
    let error: string | undefined;
    try {
      for (const { first, batch } of safeBatches(this.cases, this.countSteps)) {
        if (first > 0) await onBatch();
        await this.check(batch, first, onBatch);
      }
    } catch (thrown) {
      error = this.explain(thrown);
    }
    const { stages, failures } = this;
    const { guessed } = this.cases;
    const extras = { ...(guessed.length > 0 && { guessedRanges: guessed }), ...(error && { error }) };
    return { name: this.planned.kernel.name, ...this.tally.result(), stages, failures, ...extras };
  }

  /** `first` is the index of the batch's first case. */
  private async check(batch: Batch, first: number, onAlive: () => unknown): Promise<void> {
    const { kernel } = this.planned;
    const outputs: Uint32Array[] = [];
    for (const { stage } of this.stages) outputs.push(await this.gpu.run(kernel, batch, stage));
    const inputs = new Float64Array(this.cases.leaves.length);
    let heard = Date.now();
    for (let call = 0; call < batch.count; call++) {
      // Judging a long shader is slow, and is no loop that the time-out should stop.
      if (call % 16 === 0 && Date.now() - heard > HEARTBEAT) {
        await onAlive();
        heard = Date.now();
      }
      const [judgement, worst] = this.judgeStages(batch, outputs, call);
      const { stage } = this.stages[worst];
      const example = (): Failure => ({
        origin: this.cases.origin(first + call),
        stage,
        shrunk: false,
        ...this.judge.describe(batch, outputs[worst], call),
        repeat: repeatCommand(this.plan, kernel.name),
      });
      readCall(batch.inputs, call, this.cases.leaves, inputs);
      this.tally.add({
        judgement,
        seen: this.watch.run(inputs, batch.textures),
        atBoundary: this.cases.isBoundary(first + call),
        inputs: () => describeInputs(this.planned, inputs),
        example,
      });
      if (judgement.verdict !== 'mismatch' || this.failures.length === FAILURES_KEPT) continue;
      this.failures.push(this.failures.length === 0 ? await this.shrunk(example(), inputs, stage) : example());
    }
  }

  /** Counts a call for each stage. Gives the worst judgement, and the index of its stage. */
  private judgeStages(batch: Batch, outputs: Uint32Array[], call: number): [Judgement, number] {
    const usual = this.judge.judge(batch, outputs[0], call);
    let worst: [Judgement, number] = [usual, 0];
    this.stages.forEach((counts, i) => {
      const isSame = i === 0 || isSameCall(outputs[0], outputs[i], call, batch.count);
      const judgement = isSame ? usual : this.judge.judge(batch, outputs[i], call);
      counts.cases++;
      if (judgement.verdict === 'mismatch') counts.mismatches++;
      if (isWorse(judgement, worst[0])) worst = [judgement, i];
    });
    return worst;
  }

  private explain(error: unknown): string {
    if (error instanceof Error && error.name === 'KernelError') return error.message;
    if (!(error instanceof EndlessCall)) throw error;
    const call = describeCall(this.planned.kernel.glslName, describeInputs(this.planned, error.inputs));
    return (
      `${call} does not end: it was stopped after ` +
      `${formatCount(MAX_STEPS)} steps. If those arguments are not valid, give their range with a @range tag or --range.`
    );
  }

  private async shrunk(found: Failure, failing: Float64Array, stage: Stage): Promise<Failure> {
    const { leaves, tagged, textures } = this.cases;
    let simplest = found;
    const ranged = leaves.map(({ scalar }, i) => ({ scalar, range: tagged[i] }));
    await shrink(failing, ranged, async (candidates) => {
      const calls = candidates.filter((inputs) => this.countSteps?.(inputs, textures) !== Infinity);
      if (calls.length === 0) return undefined;
      const trial = { count: calls.length, inputs: new Uint32Array(calls.length * leaves.length), textures };
      for (const [i, inputs] of calls.entries()) writeCall(trial.inputs, i, leaves, inputs);
      const outputs = await this.gpu.run(this.planned.kernel, trial, stage);
      const first = calls.findIndex((_, i) => this.judge.judge(trial, outputs, i).verdict === 'mismatch');
      if (first >= 0) simplest = { ...found, shrunk: true, ...this.judge.describe(trial, outputs, first) };
      return calls[first];
    });
    return simplest;
  }
}

function isSameCall(a: Uint32Array, b: Uint32Array, call: number, calls: number): boolean {
  const words = a.length / calls;
  for (let i = call * words; i < (call + 1) * words; i++) if (a[i] !== b[i]) return false;
  return true;
}
