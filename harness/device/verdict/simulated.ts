import { EPSILON, MIN_NORMAL, roundDown, roundUp, ulp } from '../../../codegen/backends/bounds/floats.js';
import { type Domain, type Interpreter, interpret } from '../../../codegen/backends/bounds/interpreter.js';
import { narrow, type OperationName, operations } from '../../../codegen/ir/operations.js';
import { inputsOf, outputsOf, type ScalarKind } from '../../../codegen/ir/types.js';
import type { Gpu, Kernel } from '../../shared/gpu.js';
import { fromWord, namedLeaves, readCall, toWord, writeCall } from '../../shared/leaves.js';
import { irOf, type Plan } from '../../shared/plan.js';
import { Random } from '../cases/random.js';
import { TWIN_ARITHMETIC } from './steps.js';

// The software drivers are bit-exact, so only these devices put the bounds to the test.

/** A device that runs a plan's IR. Its choices follow from the seed and the call's inputs, so a run repeats. */
function simulate<Value>(plan: Plan, domainOf: (dice: { random: Random }) => Domain<Value>): Gpu {
  const dice = { random: new Random() };
  const domain = domainOf(dice);
  const interpreters = new Map<string, Interpreter<Value>>();
  function interpreterOf({ name }: Kernel): Interpreter<Value> {
    const planned = plan.functions.find(({ kernel }) => kernel.name === name);
    if (!planned) throw new Error(`The plan has no function ${name}.`);
    const interpreter = interpreters.get(name) ?? interpret(...irOf(plan, planned), domain);
    interpreters.set(name, interpreter);
    return interpreter;
  }
  return {
    async run(kernel, batch) {
      const interpreter = interpreterOf(kernel);
      const inputLeaves = namedLeaves(inputsOf(kernel.signature));
      const outputLeaves = namedLeaves(outputsOf(kernel.signature));
      const inputs = new Float64Array(inputLeaves.length);
      const outputs = new Uint32Array(batch.count * outputLeaves.length);
      for (let call = 0; call < batch.count; call++) {
        readCall(batch.inputs, call, inputLeaves, inputs);
        const words = batch.inputs.subarray(call * inputs.length, (call + 1) * inputs.length);
        dice.random = new Random(
          plan.seed,
          words.reduce((hash, word) => Math.imul(hash ^ word, 0x9e3779b1) >>> 0, 0),
        );
        const values = interpreter.run(inputs, batch.textures).map((value) => domain.span(value).low);
        writeCall(outputs, call, outputLeaves, values);
      }
      return outputs;
    },
  };
}

/** Computes as the twins do. */
export function exactDevice(plan: Plan): Gpu {
  return simulate(plan, () => TWIN_ARITHMETIC);
}

/** A value, with what a compiler would know of how it was made. */
interface Traced {
  value: number;
  /** Of a sum. A product among them may be unrounded, as in a fused multiply-add. */
  terms?: number[];
  /** Of a product. */
  factors?: number[];
}

const MAX_REORDERED = 12;

function flush(value: number): number {
  return Math.abs(value) < MIN_NORMAL ? 0 * value : value;
}

/** The float that is farthest from `value`, in the direction of `error`, but not farther than that. */
function offBy(value: number, error: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  return error > 0 ? roundDown(value + error) : roundUp(value + error);
}

const sineError = (): number => 2 ** -11;
const exponentialError = (value: number, a: number): number => (3 + 2 * Math.abs(a)) * ulp(value);
const logarithmError = (value: number, a: number): number => (a >= 0.5 && a <= 2 ? 2 ** -21 : 3 * ulp(value));

/** The whole error that an operation is allowed, given its true value and its first operand. */
const ERRORS: Partial<Record<OperationName, (value: number, a: number) => number>> = {
  divide: (value) => 2.5 * ulp(value),
  inversesqrt: (value) => 2 * ulp(value),
  sin: sineError,
  cos: sineError,
  atan: (value) => 4096 * ulp(value),
  atan2: (value) => 4096 * ulp(value),
  exp: exponentialError,
  exp2: exponentialError,
  log: logarithmError,
  log2: logarithmError,
};

function sloppyArithmetic(dice: { random: Random }): Domain<Traced> {
  const round = (value: number): number => flush(dice.random.chance(0.5) ? roundDown(value) : roundUp(value));

  /** Combines random pairs until one value is left. */
  function inAnyOrder(parts: number[], combine: (a: number, b: number) => number): number {
    const left = [...parts];
    while (left.length > 1) {
      const [a] = left.splice(dice.random.integer(0, left.length - 1), 1);
      const other = dice.random.integer(0, left.length - 1);
      left[other] = round(combine(a, left[other]));
    }
    return left[0];
  }

  function termsOf({ value, terms, factors }: Traced): number[] {
    if (factors?.length === 2 && dice.random.chance(0.5)) return [factors[0] * factors[1]];
    return terms && terms.length < MAX_REORDERED ? terms : [value];
  }

  function add(a: Traced, b: Traced): Traced {
    const terms = [...termsOf(a), ...termsOf(b)];
    const [left, right] = [a.factors, b.factors];
    if (left?.length === 2 && right?.length === 2 && left[0] === right[0] && dice.random.chance(0.5)) {
      const inner = round(left[1] + right[1]);
      if (inner !== 0) return { value: round(left[0] * inner), terms };
    }
    return { value: inAnyOrder(terms, (x, y) => x + y), terms };
  }

  function multiply(a: Traced, b: Traced): Traced {
    const factors = [...(a.factors ?? [a.value]), ...(b.factors ?? [b.value])];
    // Compilers regroup on the assumption that nothing overflows or underflows on the way.
    const regroups = factors.length <= 4 && factors.every((factor) => Math.abs(Math.log2(Math.abs(factor))) < 30);
    const used = regroups ? factors : [a.value, b.value];
    return { value: inAnyOrder(used, (x, y) => x * y), factors: used };
  }

  function negate({ value, terms, factors }: Traced): Traced {
    return { value: -value, terms: terms?.map((term) => -term), factors: factors?.with(0, -factors[0]) };
  }

  function inexact(name: OperationName, a: number, b = 0): number {
    const value = operations[name].evaluate(a, b, 0, 'float');
    const error = ERRORS[name]?.(value, a) ?? 0;
    const result = flush(offBy(value, dice.random.sign() * error));
    return name === 'exp' || name === 'exp2' ? Math.max(result, 0) : result;
  }

  const rules: Partial<Record<OperationName, (a: Traced, b: Traced) => Traced>> = {
    add,
    subtract: (a, b) => add(a, negate(b)),
    multiply,
    negate,
    sqrt: (a) => ({ value: inexact('divide', 1, inexact('inversesqrt', a.value)) }),
    pow: (a, b) => ({ value: inexact('exp2', round(b.value * inexact('log2', a.value))) }),
    round: ({ value }) => ({ value: dice.random.chance(0.5) ? Math.floor(value + 0.5) : Math.ceil(value - 0.5) }),
    toFloat: ({ value }) => ({ value: round(value) }),
    either: (a, b) => (dice.random.chance(0.5) ? a : b),
  };

  return {
    exactly: (value, type) => ({ value: flush(narrow(value, type)) }),
    anything: (type) => ({ value: type === 'float' ? NaN : 1 }),
    operation(name, type, operandType) {
      const rule = type === 'float' ? rules[name] : undefined;
      if (rule) return rule;
      if (type === 'float' && ERRORS[name]) return (a, b) => ({ value: inexact(name, a.value, b.value) });
      const apply = TWIN_ARITHMETIC.operation(name, type, operandType);
      return (a, b) => ({ value: flush(apply(a.value, b.value)) });
    },
    span: ({ value }) => ({ low: value, high: value }),
    join: (a) => a,
  };
}

/**
 * Takes every liberty that is legal: it rounds either way, fuses multiplies into sums, reorders sums and products,
 * pulls out common factors, divides and takes roots with the whole allowed error, and flushes denormals.
 */
export function sloppyDevice(plan: Plan): Gpu {
  return simulate(plan, sloppyArithmetic);
}

/** The twins' arithmetic, with each float result spoiled. */
function spoiled(plan: Plan, spoil: (value: number, name: OperationName) => number): Gpu {
  const operation = (name: OperationName, type: ScalarKind, operandType: ScalarKind) => {
    const apply = TWIN_ARITHMETIC.operation(name, type, operandType);
    return type === 'float' ? (a: number, b: number): number => spoil(apply(a, b), name) : apply;
  };
  return simulate(plan, () => ({ ...TWIN_ARITHMETIC, operation }));
}

/** Keeps the 11 bits of a half float, but the range of a full one, so that no overflow gives it away. */
function toMediump(value: number): number {
  const spacing = ulp(value) / EPSILON / 1024;
  return Number.isFinite(value) ? Math.round(value / spacing) * spacing : value;
}

function glitching(plan: Plan): Gpu {
  const exact = exactDevice(plan);
  return {
    async run(kernel, batch) {
      const leaves = namedLeaves(outputsOf(kernel.signature));
      return (await exact.run(kernel, batch)).map((word, i) => {
        const hit = leaves[i % leaves.length].scalar === 'float' && new Random(plan.seed, word).chance(0.01);
        return hit ? toWord(fromWord(word, 'float') * 1.0001, 'float') : word;
      });
    },
  };
}

/** Devices that break the rules, each in one way. */
export const illegalDevices = {
  'mediump arithmetic': (plan) => spoiled(plan, toMediump),
  'division 64 ULP off': (plan) =>
    spoiled(plan, (value, name) => (name === 'divide' ? offBy(value, 64 * ulp(value)) : value)),
  'one output in a hundred off by 0.01%': glitching,
  'outputs never written': () => ({
    run: async ({ signature }, { count }) => new Uint32Array(count * namedLeaves(outputsOf(signature)).length),
  }),
} satisfies Record<string, (plan: Plan) => Gpu>;
