import { median } from 'simple-statistics';
import { ulp } from '../../../codegen/backends/bounds/floats.js';
import { type Bounds, type BoundsOf, compileBounds } from '../../../codegen/backends/bounds/index.js';
import type { Texture } from '../../../codegen/backends/runtime/textures.js';
import type { FlatCall } from '../../../codegen/backends/twins/flat.js';
import { type NamedLeaf, namedLeaves } from '../../../codegen/ir/leaves.js';
import { inputsOf, leavesOf, outputsOf, type ScalarKind, typeName } from '../../../codegen/ir/types.js';
import type { Batch } from '../../shared/gpu.js';
import { discardFlags, readCall } from '../../shared/leaves.js';
import { irOf, type Plan, type PlannedFunction } from '../../shared/plan.js';
import { saveNumber } from '../../shared/report/numbers.js';
import type { Failure } from '../../shared/report/schema.js';
import { callerOf, type Twin } from '../run/twins.js';

export interface Judgement {
  verdict: 'identical' | 'legal' | 'undecided' | 'mismatch';
  /** The greatest distance between device and twin: in ULPs, and as a share of the distance that is allowed. */
  ulps: number;
  ofBound: number;
  /** The distance in the output that differs most for its size, and as a share of that size. */
  gap: number;
  share: number;
  /** Whether that output fell on the other side of a branch or a step, rather than drifting or overflowing. */
  isTie: boolean;
}

/** The share of its size by which an output differs where rounding is no fair name for it any more. */
export const FAR_APART = 0.01;
/** An output that is this much smaller than another, or than the inputs, is taken for the remains of a cancellation. */
const CANCELLED = 1e-3;
/** Calls from which the usual size of each output is taken. */
const SIZE_SAMPLES = 256;

const IDENTICAL: Judgement = { verdict: 'identical', ulps: 0, ofBound: 0, gap: 0, share: 0, isTie: false };

/** What a legal device may give for a call, by the rules of the plan's API. */
export function boundsFor(plan: Plan, planned: PlannedFunction): BoundsOf {
  const language = plan.api === 'webgpu' ? 'wgsl' : 'glsl';
  return compileBounds(...irOf(plan, planned), { language, inQuads: planned.kernel.pixel !== undefined });
}

function largestOf(leaves: NamedLeaf[], ...lists: Float64Array[]): number {
  let largest = 0;
  for (const values of lists) {
    leaves.forEach(({ scalar }, i) => {
      if (scalar === 'float' && Number.isFinite(values[i])) largest = Math.max(largest, Math.abs(values[i]));
    });
  }
  return largest;
}

function allows({ low, high }: Bounds, output: number, value: number): boolean {
  if (Number.isNaN(value)) return low[output] === -Infinity && high[output] === Infinity;
  return value >= low[output] && value <= high[output];
}

function saveScalar(value: number, scalar: ScalarKind): Failure['outputs'][number]['gpu'] {
  // A device that never wrote a bool may leave any word in its place.
  return scalar === 'bool' && value <= 1 ? value === 1 : saveNumber(value);
}

/** Holds a device's outputs for one function against its twin and its bounds. */
export class Judge {
  private readonly boundsOf: BoundsOf;
  /** The twin follows GLSL, whatever the device follows. */
  private readonly twinBoundsOf: BoundsOf | undefined;
  private usualSizes?: number[];
  private readonly callTwin: FlatCall;
  private readonly inputLeaves: NamedLeaf[];
  private readonly outputLeaves: NamedLeaf[];
  private readonly discardFlags: number[];
  // The call that was last loaded.
  private readonly inputs: Float64Array;
  private readonly cpu: Float64Array;
  private readonly gpu: Float64Array;
  private textures: readonly Texture[] = [];

  constructor(
    plan: Plan,
    private readonly planned: PlannedFunction,
    twin: Twin,
  ) {
    const { signature } = planned.kernel;
    this.boundsOf = boundsFor(plan, planned);
    this.twinBoundsOf = plan.api === 'webgpu' ? compileBounds(...irOf(plan, planned)) : undefined;
    this.callTwin = callerOf(planned.kernel, twin);
    this.inputLeaves = namedLeaves(inputsOf(signature));
    this.outputLeaves = namedLeaves(outputsOf(signature));
    this.discardFlags = discardFlags(this.outputLeaves);
    this.inputs = new Float64Array(this.inputLeaves.length);
    this.cpu = new Float64Array(this.outputLeaves.length);
    this.gpu = new Float64Array(this.outputLeaves.length);
  }

  private load(batch: Batch, outputs: Uint32Array, call: number): readonly Texture[] {
    if (outputs.length !== batch.count * this.gpu.length) {
      throw new Error(
        `The device gave ${outputs.length} words for ${batch.count} calls of ${this.planned.kernel.name}.`,
      );
    }
    this.usualSizes ??= this.measureSizes(batch);
    this.runTwin(batch, call);
    const { cpu, gpu, discardFlags: flags } = this;
    readCall(outputs, call, this.outputLeaves, gpu);
    // Where either side discards the pixel, only that is compared.
    for (let i = 0; i < flags.length; i++) if (flags[i] >= 0 && (cpu[flags[i]] || gpu[flags[i]])) gpu[i] = cpu[i] = 0;
    return batch.textures;
  }

  private runTwin(batch: Batch, call: number): void {
    readCall(batch.inputs, call, this.inputLeaves, this.inputs);
    this.textures = batch.textures;
    this.callTwin(this.inputs, batch.textures, this.cpu);
  }

  /** The median size of each output. Near a zero of a wave, any error is large beside the value itself. */
  private measureSizes(batch: Batch): number[] {
    const sizes = this.outputLeaves.map((): number[] => []);
    for (let call = 0; call < Math.min(batch.count, SIZE_SAMPLES); call++) {
      this.runTwin(batch, call);
      for (const [i, value] of this.cpu.entries())
        if (value !== 0 && Number.isFinite(value)) sizes[i].push(Math.abs(value));
    }
    const { inFragmentShader, reducedPrecision } = this.planned;
    // What shows in a colour goes by its whole range. In 16 bits, so does what is harmless in the dark part of a highlight.
    const leastSize = (list: number[]): number => {
      if (inFragmentShader === 'entry') return 1;
      return reducedPrecision ? Math.min(Math.max(0, ...list), 1) : 0;
    };
    return sizes.map((list) => Math.max(list.length > 0 ? median(list) : 0, leastSize(list)));
  }

  /** The twin is held to the bounds too: it is a published artefact, and the bounds come from the IR. */
  private agrees(bounds: Bounds, output: number): boolean {
    const [cpu, gpu] = [this.cpu[output], this.gpu[output]];
    if (Object.is(cpu, gpu)) return true;
    if (!allows(bounds, output, gpu)) return false;
    return (
      allows(bounds, output, cpu) || allows(this.twinBoundsOf?.(this.inputs, this.textures) ?? bounds, output, cpu)
    );
  }

  private isIdentical(): boolean {
    for (let i = 0; i < this.cpu.length; i++) if (!Object.is(this.cpu[i], this.gpu[i])) return false;
    return true;
  }

  judge(batch: Batch, outputs: Uint32Array, call: number): Judgement {
    const textures = this.load(batch, outputs, call);
    if (this.isIdentical()) return IDENTICAL;
    const bounds = this.boundsOf(this.inputs, textures);
    const judgement: Judgement = { ...IDENTICAL, verdict: bounds.undecided ? 'undecided' : 'legal' };
    // The ULP of each output itself means nothing when one cancels to 0.
    const largest = largestOf(this.outputLeaves, this.cpu, this.gpu);
    const leastSize = CANCELLED * Math.max(largest, Math.min(largestOf(this.inputLeaves, this.inputs), 1));
    this.outputLeaves.forEach(({ scalar }, i) => {
      const agrees = this.agrees(bounds, i);
      if (!agrees) judgement.verdict = 'mismatch';
      const [cpu, gpu] = [this.cpu[i], this.gpu[i]];
      if (cpu === gpu || Object.is(cpu, gpu)) return;
      const distance = Number.isNaN(gpu - cpu) ? Infinity : Math.abs(gpu - cpu);
      const isFloat = scalar === 'float';
      const usual = this.usualSizes?.[i] ?? 0;
      const size = Math.max(Math.abs(cpu), Math.abs(gpu), usual, leastSize);
      judgement.ulps = Math.max(judgement.ulps, isFloat ? distance / ulp(Math.max(largest, usual)) : distance);
      // No two integers are close: they may be indices, masks or hashes. Nor is a number close to one that is none.
      const share = isFloat && distance < Infinity ? distance / size : 1;
      const isTie = bounds.undecided && bounds.high[i] - bounds.low[i] < (isFloat ? Infinity : 2 ** 32 - 1);
      if (share > judgement.share) Object.assign(judgement, { gap: distance, share, isTie });

      if (agrees && (bounds.undecided || !allows(bounds, i, cpu))) return;
      const allowed = gpu > cpu ? bounds.high[i] - cpu : cpu - bounds.low[i];
      const measurable = distance < Infinity && allows(bounds, i, cpu);
      judgement.ofBound = Math.max(judgement.ofBound, measurable ? distance / allowed : Infinity);
    });
    return judgement;
  }

  /** The inputs and outputs of a call, as a report holds them. */
  describe(batch: Batch, outputs: Uint32Array, call: number): Pick<Failure, 'inputs' | 'outputs'> {
    const bounds = this.boundsOf(this.inputs, this.load(batch, outputs, call));
    return {
      inputs: describeInputs(this.planned, this.inputs),
      outputs: this.outputLeaves.map(({ name, scalar }, i) => ({
        name,
        gpu: saveScalar(this.gpu[i], scalar),
        cpu: saveScalar(this.cpu[i], scalar),
        allowed: [saveScalar(bounds.low[i], scalar), saveScalar(bounds.high[i], scalar)],
        ok: this.agrees(bounds, i),
      })),
    };
  }
}

export function describeInputs({ kernel }: PlannedFunction, inputs: Float64Array): Failure['inputs'] {
  let start = 0;
  return kernel.signature.parameters
    .filter(({ direction }) => direction !== 'out')
    .map(({ name, type }) => {
      const values = leavesOf(type).map(({ scalar }, i) => saveScalar(inputs[start + i], scalar));
      start += values.length;
      return { name, type: typeName(type), values };
    });
}

const SEVERITY: Judgement['verdict'][] = ['identical', 'legal', 'undecided', 'mismatch'];

/** Whether one stage did worse on a call than another. */
export function isWorse(a: Judgement, b: Judgement): boolean {
  return a.verdict === b.verdict ? a.share > b.share : SEVERITY.indexOf(a.verdict) > SEVERITY.indexOf(b.verdict);
}
