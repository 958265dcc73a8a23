import { EPSILON, ulp } from '../../codegen/backends/bounds/floats.js';
import type { Domain, OperationNode } from '../../codegen/backends/bounds/interpreter.js';
import { TWIN_ARITHMETIC } from '../../codegen/backends/bounds/twinArithmetic.js';
import { halfFromBits, halfToBits } from '../../codegen/backends/runtime/scalars.js';
import { namedLeaves } from '../../codegen/ir/leaves.js';
import { inputsOf, outputsOf } from '../../codegen/ir/types.js';
import type { Gpu } from '../../harness/shared/gpu.js';
import { fromWord, readCall, toWord, writeCall } from '../../harness/shared/leaves.js';
import { interpreterOf, type Plan } from '../../harness/shared/plan.js';
import { Random } from '../../harness/shared/random.js';
import { offBy, SloppyArithmetic } from './sloppyArithmetic.js';

// The software drivers are bit-exact, so only these devices put the bounds to the test.

/** A device that runs a plan's IR. Its choices follow from the seed and the call's inputs, so a run repeats. */
function simulate<Value>(plan: Plan, domainOf: (dice: { random: Random }) => Domain<Value>): Gpu {
  const dice = { random: new Random() };
  const domain = domainOf(dice);
  return {
    async run(kernel, batch) {
      const planned = plan.functions.find((each) => each.kernel.name === kernel.name);
      if (!planned) throw new Error(`The plan has no function ${kernel.name}.`);
      const interpreter = interpreterOf(plan, planned, domain);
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

/**
 * Takes every liberty that is legal. It rounds either way or not at all, reorders sums and products, multiplies out and
 * factors, divides by reciprocals, multiplies by repeated addition, uses up the error of each built-in, filters on the
 * coarsest grid, and flushes denormals.
 */
export function sloppyDevice(plan: Plan): Gpu {
  return simulate(plan, (dice) => new SloppyArithmetic(dice));
}

/** The twins' arithmetic, with each result spoiled. */
function spoiled(plan: Plan, spoil: (value: number, node: OperationNode) => number): Gpu {
  const operation = (node: OperationNode) => {
    const apply = TWIN_ARITHMETIC.operation(node);
    return (a: number, b: number): number => spoil(apply(a, b), node);
  };
  return simulate(plan, () => ({ ...TWIN_ARITHMETIC, operation }));
}

/** Computes mediump and lowp in 16 bits, as a phone does. */
export function halfDevice(plan: Plan): Gpu {
  return spoiled(plan, (value, { type, precision }) => {
    if (!precision) return value;
    if (type === 'float') return halfFromBits(halfToBits(value));
    return type === 'int' ? (value << 16) >> 16 : value & 0xffff;
  });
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
  'mediump arithmetic': (plan) => spoiled(plan, (value, { type }) => (type === 'float' ? toMediump(value) : value)),
  'division 64 ULP off': (plan) =>
    spoiled(plan, (value, { name, type }) =>
      name === 'divide' && type === 'float' ? offBy(value, 64 * ulp(value)) : value,
    ),
  'one output in a hundred off by 0.01%': glitching,
  'outputs never written': () => ({
    run: async ({ signature }, { count }) => new Uint32Array(count * namedLeaves(outputsOf(signature)).length),
  }),
} satisfies Record<string, (plan: Plan) => Gpu>;
