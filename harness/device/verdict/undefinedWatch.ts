import type { Domain } from '../../../codegen/backends/bounds/interpreter.js';
import { TWIN_ARITHMETIC } from '../../../codegen/backends/bounds/twinArithmetic.js';
import {
  causeOf,
  describeFragileQuotient,
  isFragileQuotient,
  JUMPS_AT_WHOLE,
  undefinedFor,
} from '../../../codegen/backends/bounds/undefined.js';
import type { Texture } from '../../../codegen/backends/runtime/textures.js';
import { namedLeaves } from '../../../codegen/ir/leaves.js';
import type { Origin } from '../../../codegen/ir/nodes.js';
import { outputsOf } from '../../../codegen/ir/types.js';
import { discardFlags } from '../../shared/leaves.js';
import { interpreterOf, type Plan, type PlannedFunction } from '../../shared/plan.js';

/** An operation that was given operands for which GLSL defines no result. */
export interface Reached {
  operation: string;
  cause: string;
  place: string;
}

/** A step whose result is defined, and yet may jump on another GPU. */
export interface Fragile {
  message: string;
  place: string;
}

export interface Seen {
  reached: Reached[];
  fragile: Fragile[];
}

/** A whole number that a division gave. */
interface Quotient {
  value: number;
  dividend: number;
  divisor: number;
}

/** A number, or the variable that has none yet. Copying such a variable is harmless; using it is not. */
type Value = number | Quotient | Origin;

const nothing = (): Seen => ({ reached: [], fragile: [] });
const isQuotient = (value: Value): value is Quotient => typeof value === 'object' && 'divisor' in value;

/** Finds the undefined operations that a call reaches on the CPU. What a device makes of them is beside the point. */
export class UndefinedWatch {
  private readonly interpreter: ReturnType<typeof interpreterOf<Value>> | undefined;
  private readonly discardFlags: number[];
  /** By pixel, if the call is a quad. */
  private readonly pixels: Seen[] = [];
  private seen = nothing();

  constructor(plan: Plan, planned: PlannedFunction) {
    this.discardFlags = discardFlags(namedLeaves(outputsOf(planned.kernel.signature)));
    if (!planned.mayBeUndefined) return;
    this.interpreter = interpreterOf(plan, planned, this.domain(), {
      beforePixel: (pixel) => {
        this.seen = nothing();
        this.pixels[pixel] = this.seen;
      },
      same: (a, b) => Object.is(numberOf(a), numberOf(b)),
    });
  }

  /** The call must end. */
  run(inputs: ArrayLike<number>, textures: readonly Texture[]): Seen {
    if (!this.interpreter) return this.seen;
    this.seen = nothing();
    const outputs = this.interpreter.run(inputs, textures);
    for (let i = 0; i < outputs.length; i++) {
      const flag = this.discardFlags[i];
      if (flag < 0 || outputs[flag] !== 1) this.use(outputs[i]);
    }
    // The last pixel's notes are those in `seen`.
    for (const { reached, fragile } of this.pixels.slice(0, -1)) {
      for (const { operation, place, cause } of reached) this.note({ what: operation, place }, cause);
      for (const step of fragile) this.noteFragile(step);
    }
    return this.seen;
  }

  private note(origin: Origin, cause = causeOf(origin)): void {
    const { what: operation, place } = origin;
    const { reached } = this.seen;
    const isKnown = reached.some((known) => known.place === place && known.operation === operation);
    if (!isKnown) reached.push({ operation, cause, place });
  }

  private noteFragile(step: Fragile): void {
    if (!this.seen.fragile.some(({ place }) => place === step.place)) this.seen.fragile.push(step);
  }

  private use(value: Value): number {
    if (typeof value === 'number') return value;
    if (!isQuotient(value)) this.note(value);
    return numberOf(value);
  }

  private domain(): Domain<Value> {
    return {
      exactly: TWIN_ARITHMETIC.exactly,
      anything: (_, origin) => {
        if (origin?.unwritten) return origin;
        if (origin) this.note(origin);
        return 0;
      },
      operation: (node) => {
        const { name, type, operands, origin } = node;
        const apply = TWIN_ARITHMETIC.operation(node);
        if (name === 'either' || name === 'narrow') return (a) => a;
        if (!origin) return (a, b) => apply(this.use(a), this.use(b));
        const whyUndefined = undefinedFor(name, operands[0].type);
        const [divides, jumps] = [name === 'divide' && type === 'float', JUMPS_AT_WHOLE.has(name)];
        return (first, second) => {
          const [a, b] = [this.use(first), this.use(second)];
          const result = apply(a, b);
          const cause = whyUndefined?.({ low: a, high: a }, { low: b, high: b });
          if (cause) this.note(origin, cause);
          // An index is clamped to its array.
          else if (origin.what === '[]' && result !== a) this.note(origin);
          if (jumps && isQuotient(first)) {
            const message = describeFragileQuotient(origin.what, first.dividend, first.divisor);
            this.noteFragile({ message, place: origin.place });
          }
          return divides && isFragileQuotient(a, b) ? { value: result, dividend: a, divisor: b } : result;
        };
      },
      read: (node, texture, operands) => {
        const values = operands.map((operand) => this.use(operand));
        const isMissing = values[0] < 0 || values[0] >= texture.levels.length;
        if (node.kind === 'textureSize' && node.origin && isMissing) this.note(node.origin);
        return TWIN_ARITHMETIC.read(node, texture, values);
      },
      span: (value) => TWIN_ARITHMETIC.span(this.use(value)),
      join: (a) => a,
    };
  }
}

function numberOf(value: Value): number {
  if (typeof value === 'number') return value;
  return isQuotient(value) ? value.value : 0;
}
