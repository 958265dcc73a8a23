import { ulp } from '../../../codegen/backends/bounds/floats.js';
import { type Bounds, type BoundsOf, compileBounds } from '../../../codegen/backends/bounds/index.js';
import type { Texture } from '../../../codegen/backends/runtime/textures.js';
import { flatCaller } from '../../../codegen/backends/twins/flat.js';
import { type NamedLeaf, namedLeaves } from '../../../codegen/ir/leaves.js';
import { inputsOf, leavesOf, outputsOf, type ScalarKind, typeName } from '../../../codegen/ir/types.js';
import type { Batch } from '../../shared/gpu.js';
import { readCall } from '../../shared/leaves.js';
import { irOf, type Plan, type PlannedFunction } from '../../shared/plan.js';
import { saveNumber } from '../../shared/report/numbers.js';
import type { Failure } from '../../shared/report/schema.js';
import type { Twin } from '../run/twins.js';

export interface Judgement {
  verdict: 'identical' | 'legal' | 'undecided' | 'mismatch';
  /** The greatest distance between device and twin: in ULPs, and as a share of the distance that is allowed. */
  ulps: number;
  ofBound: number;
}

const IDENTICAL: Judgement = { verdict: 'identical', ulps: 0, ofBound: 0 };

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
  readonly boundsOf: BoundsOf;
  private readonly callTwin: ReturnType<typeof flatCaller>;
  private readonly inputLeaves: NamedLeaf[];
  private readonly outputLeaves: NamedLeaf[];
  // The call that was last loaded.
  private readonly inputs: Float64Array;
  private readonly cpu: Float64Array;
  private readonly gpu: Float64Array;

  constructor(
    plan: Plan,
    private readonly planned: PlannedFunction,
    twin: Twin,
  ) {
    const { signature } = planned.kernel;
    this.boundsOf = compileBounds(...irOf(plan, planned));
    this.callTwin = flatCaller(twin, signature);
    this.inputLeaves = namedLeaves(inputsOf(signature));
    this.outputLeaves = namedLeaves(outputsOf(signature));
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
    readCall(batch.inputs, call, this.inputLeaves, this.inputs);
    readCall(outputs, call, this.outputLeaves, this.gpu);
    this.callTwin(this.inputs, batch.textures, this.cpu);
    return batch.textures;
  }

  /** The twin is held to the bounds too: it is a published artefact, and the bounds come from the IR. */
  private agrees(bounds: Bounds, output: number): boolean {
    const [cpu, gpu] = [this.cpu[output], this.gpu[output]];
    return Object.is(cpu, gpu) || (allows(bounds, output, gpu) && allows(bounds, output, cpu));
  }

  private isIdentical(): boolean {
    for (let i = 0; i < this.cpu.length; i++) if (!Object.is(this.cpu[i], this.gpu[i])) return false;
    return true;
  }

  /** The ULP of the largest float output. That of each output itself means nothing when one cancels to 0. */
  private spacing(): number {
    let largest = 0;
    this.outputLeaves.forEach(({ scalar }, i) => {
      const size = Math.max(Math.abs(this.cpu[i]), Math.abs(this.gpu[i]));
      if (scalar === 'float' && size > largest && size < Infinity) largest = size;
    });
    return ulp(largest);
  }

  judge(batch: Batch, outputs: Uint32Array, call: number): Judgement {
    const textures = this.load(batch, outputs, call);
    if (this.isIdentical()) return IDENTICAL;
    const bounds = this.boundsOf(this.inputs, textures);
    const judgement: Judgement = { verdict: bounds.undecided ? 'undecided' : 'legal', ulps: 0, ofBound: 0 };
    const spacing = this.spacing();
    this.outputLeaves.forEach(({ scalar }, i) => {
      const agrees = this.agrees(bounds, i);
      if (!agrees) judgement.verdict = 'mismatch';
      const [cpu, gpu] = [this.cpu[i], this.gpu[i]];
      if (cpu === gpu || Object.is(cpu, gpu) || (agrees && bounds.undecided)) return;
      const distance = Number.isNaN(gpu - cpu) ? Infinity : Math.abs(gpu - cpu);
      const allowed = gpu > cpu ? bounds.high[i] - cpu : cpu - bounds.low[i];
      const measurable = distance < Infinity && allows(bounds, i, cpu);
      judgement.ofBound = Math.max(judgement.ofBound, measurable ? distance / allowed : Infinity);
      if (scalar === 'float') judgement.ulps = Math.max(judgement.ulps, distance / spacing);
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
