import type { Batch } from '../../shared/gpu.js';
import type { Plan } from '../../shared/plan.js';
import { Cases } from '../cases/cases.js';
import { stepCounter } from '../verdict/steps.js';
import { EndlessCall, safeBatches } from './batches.js';

/** Neighbouring calls share a camera and a depth range, as in a real draw, so a GPU diverges no more than there. */
const RUN_LENGTH = 64;
/** Multiples of the golden ratio spread evenly, so a few runs already sample all of a scene. */
const SPREAD = (Math.sqrt(5) - 1) / 2;

/**
 * Typical arguments to time a function on: objects of the scene, or else random ones. Variants of a family get the
 * same objects and cameras. Every call ends.
 */
export function timingBatch(plan: Plan, name: string, count: number): Batch {
  const planned = plan.functions.find(({ kernel }) => kernel.name === name);
  if (!planned) throw new Error(`The plan has no function ${name}.`);
  // The strictest camera suits every variant.
  const cases = new Cases(plan, { ...planned, contract: { ...planned.contract, camera: 'symmetric' } });
  const sceneCount = cases.count - cases.drawnCount;
  function indexOf(call: number): number {
    // Boundary cases, which have the odd indices, are not typical.
    if (sceneCount === 0) return (2 * call) % cases.drawnCount;
    const runStart = Math.floor(Math.floor(call / RUN_LENGTH) * SPREAD * sceneCount);
    return cases.drawnCount + ((runStart + (call % RUN_LENGTH)) % sceneCount);
  }
  const words = cases.leaves.length;
  const inputs = new Uint32Array(count * words);
  let filled = 0;
  try {
    for (const { batch } of safeBatches(cases, stepCounter(plan, planned), count, indexOf)) {
      inputs.set(batch.inputs, filled);
      filled += batch.inputs.length;
    }
  } catch (error) {
    throw error instanceof EndlessCall ? new Error(`${name} cannot be timed: a call does not end.`) : error;
  }
  for (let i = filled; i < inputs.length; i++) inputs[i] = inputs[i - filled];
  return { count, inputs, textures: cases.textures };
}
