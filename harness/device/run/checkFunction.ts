import { MAX_STEPS } from '../../../codegen/backends/bounds/interpreter.js';
import { repeatCommand } from '../../shared/command.js';
import type { Batch, Gpu } from '../../shared/gpu.js';
import { readCall, writeCall } from '../../shared/leaves.js';
import type { Plan, PlannedFunction } from '../../shared/plan.js';
import { formatArgument } from '../../shared/report/format.js';
import { saveNumber } from '../../shared/report/numbers.js';
import type { Failure, FunctionResult } from '../../shared/report/schema.js';
import { formatCount } from '../../shared/report/text.js';
import { Cases } from '../cases/cases.js';
import { describeInputs, Judge } from '../verdict/judge.js';
import { shrink } from '../verdict/shrink.js';
import { type StepCounter, stepCounter } from '../verdict/steps.js';
import { EndlessCall, safeBatches } from './batches.js';
import type { Twin } from './twins.js';

const FAILURES_KEPT = 3;

/** Runs the cases of one function on a device, and judges each. */
export class FunctionCheck {
  private readonly judge: Judge;
  private readonly cases: Cases;
  private readonly countSteps: StepCounter | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly planned: PlannedFunction,
    twin: Twin,
    private readonly gpu: Gpu,
  ) {
    this.judge = new Judge(plan, planned, twin);
    this.cases = new Cases(plan, planned);
    this.countSteps = stepCounter(plan, planned);
  }

  get usesScene(): boolean {
    return this.cases.count > this.cases.drawnCount;
  }

  /** Rejects if the device fails. What concerns this function alone becomes the result's `error`. */
  async run(onBatch: () => unknown): Promise<FunctionResult> {
    const { kernel } = this.planned;
    const counts = { identical: 0, legal: 0, undecided: 0, mismatch: 0 };
    const worst = { ulps: 0, ofBound: 0 };
    const failures: Failure[] = [];
    let error: string | undefined;
    try {
      for (const { first, batch } of safeBatches(this.cases, this.countSteps)) {
        if (first > 0) await onBatch();
        const outputs = await this.gpu.run(kernel, batch);
        for (let call = 0; call < batch.count; call++) {
          const { verdict, ulps, ofBound } = this.judge.judge(batch, outputs, call);
          counts[verdict]++;
          worst.ulps = Math.max(worst.ulps, ulps);
          worst.ofBound = Math.max(worst.ofBound, ofBound);
          if (verdict !== 'mismatch' || failures.length === FAILURES_KEPT) continue;
          const found: Failure = {
            origin: this.cases.origin(first + call),
            shrunk: false,
            ...this.judge.describe(batch, outputs, call),
            repeat: repeatCommand(this.plan, kernel.name),
          };
          failures.push(failures.length === 0 ? await this.shrunk(found, batch, call) : found);
        }
      }
    } catch (thrown) {
      error = this.explain(thrown);
    }
    return {
      name: kernel.name,
      cases: counts.identical + counts.legal + counts.undecided + counts.mismatch,
      mismatches: counts.mismatch,
      bitIdentical: counts.identical,
      undecided: counts.undecided,
      worstError: { ulps: saveNumber(worst.ulps), ofBound: saveNumber(worst.ofBound) },
      failures,
      ...(error && { error }),
    };
  }

  private explain(error: unknown): string {
    if (error instanceof Error && error.name === 'KernelError') return error.message;
    if (!(error instanceof EndlessCall)) throw error;
    const call = describeInputs(this.planned, error.inputs).map((input) => `${input.name} = ${formatArgument(input)}`);
    return (
      `${this.planned.kernel.glslName}(${call.join(', ')}) does not end: it was stopped after ` +
      `${formatCount(MAX_STEPS)} steps. If those arguments are not valid, give their range with a @range tag.`
    );
  }

  private async shrunk(found: Failure, batch: Batch, call: number): Promise<Failure> {
    const { leaves, tagged, textures } = this.cases;
    const failing = new Float64Array(leaves.length);
    readCall(batch.inputs, call, leaves, failing);
    let simplest = found;
    const ranged = leaves.map(({ scalar }, i) => ({ scalar, range: tagged[i] }));
    await shrink(failing, ranged, async (candidates) => {
      const calls = candidates.filter((inputs) => this.countSteps?.(inputs, textures) !== Infinity);
      if (calls.length === 0) return undefined;
      const trial = { count: calls.length, inputs: new Uint32Array(calls.length * leaves.length), textures };
      for (const [i, inputs] of calls.entries()) writeCall(trial.inputs, i, leaves, inputs);
      const outputs = await this.gpu.run(this.planned.kernel, trial);
      const first = calls.findIndex((_, i) => this.judge.judge(trial, outputs, i).verdict === 'mismatch');
      if (first >= 0) simplest = { ...found, shrunk: true, ...this.judge.describe(trial, outputs, first) };
      return calls[first];
    });
    return simplest;
  }
}
