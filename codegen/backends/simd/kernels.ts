import type { IrFunction } from '../../ir/nodes.js';
import type { CompiledFunction } from '../../ir/program.js';
import { inputsOf, leavesOf, outputsOf, type Parameter, scalarCount } from '../../ir/types.js';
import { formatCount } from '../../source/limits.js';
import type { Column, ManyPlan } from '../runtime/many.js';
import { isSampler, slotsOf } from '../twins/shapes.js';
import { calleeNames, type LaneOptions, LaneWriter } from './lanes.js';
import { ChainTooLong, functionText, Listing, LONGEST_CHAIN, VECTOR_BYTES } from './listing.js';
import { approximate, WRAP_ANGLE } from './math.js';
import { COLUMN_SLACK, loadColumn, storeColumn, WORD_BYTES } from './staging.js';
import { obstacleIn } from './survey.js';

const OPTIONS: LaneOptions = { approximate, skipsIdleCode: true };

/** Inputs and outputs of one batch: 64 KB, which stays in the cache between being copied and being used. */
const BATCH_WORDS = 16_384;

/**
 * Past these, calls stay calls and loops stay loops, so that the module's size is linear in the source's. Once a
 * module has used its budget of operations, only small functions are inlined.
 */
const MOST_INLINED_STEPS = 8000;
const SMALL_FUNCTION_STEPS = 300;
const INLINING_BUDGET = 15_000;

/** A kernel for which fewer inputs vary is kept only if it does at most this share of the work. */
const WORTHWHILE_SHARE = 0.85;

const countOf = (parameters: Parameter[]): number => parameters.reduce((sum, { type }) => sum + scalarCount(type), 0);

function columnOf(parameter: Parameter, offset: number): Column {
  const { type, storage } = parameter;
  const name = storage === 'output' ? `dst.${parameter.name}` : parameter.name.replace(/^return$/, 'dst');
  const column = {
    name,
    kinds: leavesOf(type)
      .map(({ scalar }) => scalar[0])
      .join(''),
    offset,
  };
  const element = type.kind === 'array' ? type.element : type;
  return element.kind === 'struct'
    ? { ...column, paths: slotsOf(element).map(({ keys }) => keys.map(String)) }
    : column;
}

function layOut(name: string, inputs: Parameter[], outputs: Parameter[]): { plan: ManyPlan; words: number } {
  const perItem = countOf([...inputs, ...outputs].filter(({ storage }) => storage !== 'uniform'));
  const batch = Math.max(4, Math.floor(BATCH_WORDS / perItem) & ~3);
  let words = 0;
  const place = (parameter: Parameter): Column => {
    const column = columnOf(parameter, words);
    words += ((column.kinds.length * (parameter.storage === 'uniform' ? 1 : batch) + 3) & ~3) + COLUMN_SLACK;
    return column;
  };
  const plan = { name, inputs: inputs.map(place), outputs: outputs.map(place), kernels: [], batch };
  return { plan, words };
}

/**
 * Which inputs vary, as in `110`, for each kernel worth trying. Callers may share any of them, and the first kernel lets
 * all vary. The others are for the usual calls, in which the first or last parameters vary and the rest are settings.
 */
function patternsOf(inputs: Parameter[]): string[] {
  const free = inputs.filter(({ storage }) => storage !== 'uniform');
  const choices = [free, free.slice(0, 1), free.slice(0, 2), free.slice(0, -1), free.slice(-1)];
  const patterns = choices
    .filter((varying) => varying === free || varying.length > 0)
    .map((varying) => inputs.map((input) => Number(varying.includes(input) || input.direction === 'inout')).join(''));
  return [...new Set(patterns)];
}

interface Kernel {
  name: string;
  code: string;
  operations: number;
}

function kernelOf(ir: IrFunction, plan: ManyPlan, pattern: string): Kernel {
  const name = `${ir.name}$${pattern}`;
  const listing = new Listing(name, true);
  const [count, item] = ['count', 'item', 'STAGING'].map((wanted) => listing.names.claim(wanted));
  listing.block(`for (let ${item}: usize = 0; ${item} < ${count}; ${item} += 4)`, () => {
    const inputs = plan.inputs.flatMap((column, i) =>
      loadColumn(column, pattern[i] === '1' ? item : undefined, listing),
    );
    const results = new LaneWriter(ir, listing, OPTIONS).write(inputs);
    for (const column of plan.outputs) storeColumn(column, item, results.splice(0, column.kinds.length), listing);
  });
  const code = functionText(`export function ${name}(${count}: usize): void`, [...listing.prepared, ...listing.lines]);
  return { name, code: [...listing.statics(), code].join('\n'), operations: listing.operations };
}

/** A function that is not inlined. GLSL has no recursion, so one place for its inputs and outputs will do. */
function calleeOf(ir: IrFunction): string {
  const names = calleeNames(ir.name);
  const listing = new Listing(names.run, false);
  const mask = { code: listing.names.claim('mask'), shared: false };
  const inputs = ir.inputs.map((_, i) => ({ code: `v128.load(${names.inputs}, ${VECTOR_BYTES * i})`, shared: false }));
  for (const [i, result] of new LaneWriter(ir, listing, OPTIONS).write(inputs, mask).entries()) {
    listing.line(`v128.store(${names.outputs}, ${result.code}, ${VECTOR_BYTES * i});`);
  }
  const room = (name: string, count: number): string =>
    `const ${name} = memory.data(${VECTOR_BYTES * (count || 1)}, ${VECTOR_BYTES});`;
  return [
    room(names.inputs, inputs.length),
    room(names.outputs, countOf(outputsOf(ir.signature))),
    ...listing.statics(),
    functionText(`function ${names.run}(${mask.code}: v128): void`, listing.lines),
  ].join('\n');
}

/** How `callMany` runs a function. */
export interface Planned {
  plan: ManyPlan;
  /** Those of the plan's columns. */
  inputs: Parameter[];
  outputs: Parameter[];
  /** Why the plan has no kernels, if it has none. */
  obstacle?: string;
}

/** The AssemblyScript behind the `nameMany` functions of one module. */
export class Kernels {
  private readonly codes: string[] = [];
  private readonly callees = new Set<string>();
  private stagingWords = 0;
  private budget = INLINING_BUDGET;

  add(compiled: CompiledFunction, name: string): Planned {
    const obstacle = compiled.ir.signature.parameters.some(isSampler)
      ? 'it reads a texture'
      : [compiled.ir, ...compiled.callees()].map(obstacleIn).find(Boolean);
    try {
      return this.plan(compiled, name, obstacle);
    } catch (error) {
      if (!(error instanceof ChainTooLong)) throw error;
      return this.plan(
        compiled,
        name,
        `it has over ${formatCount(LONGEST_CHAIN)} steps in a row that each need the last`,
      );
    }
  }

  private plan(compiled: CompiledFunction, name: string, obstacle: string | undefined): Planned {
    const { signature } = compiled.ir;
    const inputs = inputsOf(signature).filter(({ storage }) => !obstacle || storage !== 'uniform');
    const outputs = outputsOf(signature);
    const { plan, words } = layOut(name, inputs, outputs);
    if (obstacle) return { plan, inputs, outputs, obstacle };
    this.stagingWords = Math.max(this.stagingWords, words);

    const flattened = compiled.flattened(this.budget > 0 ? MOST_INLINED_STEPS : SMALL_FUNCTION_STEPS);
    for (const callee of flattened ? [] : compiled.callees()) {
      if (!this.callees.has(callee.name)) this.codes.push(calleeOf(callee));
      this.callees.add(callee.name);
    }
    const patterns = patternsOf(inputs).slice(0, flattened ? undefined : 1);
    const [general, ...others] = patterns.map((pattern) => kernelOf(flattened ?? compiled.ir, plan, pattern));
    const kept = [general, ...others.filter(({ operations }) => operations <= WORTHWHILE_SHARE * general.operations)];
    for (const { name, code, operations } of kept.sort((a, b) => a.operations - b.operations)) {
      plan.kernels.push(name);
      this.codes.push(code);
      this.budget -= operations;
    }
    return { plan, inputs, outputs };
  }

  /** Empty if no function has a kernel. */
  source(): string {
    if (this.codes.length === 0) return '';
    const staging = `export const STAGING = memory.data(${WORD_BYTES * this.stagingWords}, ${VECTOR_BYTES});`;
    const wraps = this.codes.some((code) => code.includes('wrap$angle('));
    return `${[staging, ...(wraps ? [WRAP_ANGLE] : []), ...this.codes].join('\n\n')}\n`;
  }
}
