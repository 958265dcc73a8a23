import { flatCaller } from '../../../codegen/backends/twins/flat.js';
import { namedLeaves } from '../../../codegen/ir/leaves.js';
import { inputsOf, outputsOf, type Signature } from '../../../codegen/ir/types.js';
import type { Batch, Kernel } from '../../shared/gpu.js';
import { readCall } from '../../shared/leaves.js';
import { importText, type Twin, type Twins } from '../run/twins.js';
import { type Clock, type ClockInfo, type Trial, wallClockTick } from './clock.js';

type Loop = (twin: Twin, cases: unknown[][], scratch: unknown[], calls: number) => number;
type Subject = Record<Trial['form'], (calls: number) => number>;

/** Times twins as an application calls them: from a loop of their own, with arguments that already exist. */
export class CpuClock implements Clock {
  private subjects: Subject[] = [];
  private tick?: number;

  constructor(private readonly twins: Twins) {}

  async info(): Promise<ClockInfo> {
    this.tick ??= wallClockTick();
    return { method: 'wall clock', resolution: this.tick };
  }

  async load({ name, signature }: Kernel, batch: Batch): Promise<number> {
    const twin = this.twins.get(name) as Twin;
    const cases = argumentsOf(signature, batch);
    const scratch = cases[0].map(copyOf);
    const bind = async (form: Trial['form'], callee: Twin): Promise<Subject[typeof form]> => {
      const loop = (await importText(loopText(`${name} ${form}`, signature, scratch.length))).default as Loop;
      return (calls) => loop(callee, cases, scratch, calls);
    };
    const subject = { kernel: await bind('kernel', twin), empty: await bind('empty', () => 0) };
    const warm = performance.now() + warmUpTime(twin);
    do subject.kernel(cases.length);
    while (performance.now() < warm);
    return this.subjects.push(subject) - 1;
  }

  async time(trials: Trial[]): Promise<number[]> {
    return trials.map(({ subject, form, calls }) => {
      const start = performance.now();
      this.subjects[subject][form](calls);
      return performance.now() - start;
    });
  }

  async unload(): Promise<void> {
    this.subjects = [];
  }
}

/** In milliseconds. An optimising compiler works in the background, for longer on a large function than batches take to grow. */
function warmUpTime(twin: Twin): number {
  return Math.min(String(twin).length / 40, 1000);
}

/**
 * A module for each loop. Closures of one function share what the engine learns about their call sites, so a common
 * loop would inline the first twin that it met and call all later ones the slow way.
 */
function loopText(label: string, { parameters, returns }: Signature, argumentCount: number): string {
  const args = Array.from({ length: argumentCount }, (_, i) => {
    const direction = parameters[i]?.direction ?? 'out';
    return { in: `args[${i}]`, out: `scratch[${i}]`, inout: `restore(scratch[${i}], args[${i}])` }[direction];
  });
  return `// ${JSON.stringify(label)}
    function restore(to, from) {
      if (from.length === undefined) for (const key in from) restoreOne(to, from, key);
      else for (let i = 0; i < from.length; i++) restoreOne(to, from, i);
      return to;
    }
    function restoreOne(to, from, key) {
      to[key] = typeof from[key] === 'object' ? restore(to[key], from[key]) : from[key];
    }
    export default function (twin, cases, scratch, calls) {
      let sum = 0;
      for (let call = 0, next = 0; call < calls; call++) {
        const args = cases[next];
        if (++next === cases.length) next = 0;
        ${returns.kind === 'scalar' ? 'sum += +' : ''}twin(${args.join(', ')});
      }
      return sum;
    }`;
}

/** The argument list of each call. Equal arrays are shared, as an application has one camera for all its objects. */
function argumentsOf(signature: Signature, batch: Batch): unknown[][] {
  const leaves = namedLeaves(inputsOf(signature));
  const inputs = new Float64Array(leaves.length);
  const outputs = new Float64Array(namedLeaves(outputsOf(signature)).length);
  const arrays = new Map<number, Float64Array>();
  const keep = (value: unknown, place: number): unknown => {
    if (signature.parameters[place]?.type.kind === 'sampler') return value;
    if (!(value instanceof Float64Array)) return copyOf(value);
    const hash = hashOf(value);
    const known = arrays.get(hash);
    if (known?.length === value.length && known.every((x, i) => Object.is(x, value[i]))) return known;
    return arrays.set(hash, value.slice()).get(hash);
  };
  const cases: unknown[][] = [];
  const record = flatCaller((...args: unknown[]) => cases.push(args.map(keep)), signature);
  for (let call = 0; call < batch.count; call++) {
    readCall(batch.inputs, call, leaves, inputs);
    record(inputs, batch.textures, outputs);
  }
  return cases;
}

function copyOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return (value as Float64Array).slice();
  if (Array.isArray(value)) return value.map(copyOf);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, copyOf(part)]));
}

function hashOf(values: Float64Array): number {
  let hash = 0;
  for (const value of values) hash = (Math.imul(hash, 31) + value * 65536) | 0;
  return hash;
}
