import type { IrFunction } from '../../ir/nodes.js';
import type { CompiledFunction } from '../../ir/program.js';
import { inputsOf, outputsOf, scalarCount } from '../../ir/types.js';
import { visitStatements } from '../../ir/walk.js';
import { Names } from '../names.js';
import { LaneWriter } from './lanes.js';
import { functionText, Listing, TAKEN, type Value, VECTOR_BYTES } from './listing.js';
import { obstacleIn } from './survey.js';

// SIMD versions for hand-written kernels to call. They give the results of the 32-bit twins, bit for bit.

const HEADER = '// Generated from GLSL by cullkit: change the GLSL, not this file.';

/** Whether a function is flattened, and uses only what lanes can do. */
export function hasSimdForm(ir: IrFunction): boolean {
  let calls = false;
  visitStatements(ir.body, ({ kind }) => {
    calls ||= kind === 'call';
  });
  return !calls && !obstacleIn(ir);
}

const loadsAt = (address: string, count: number): string[] =>
  Array.from({ length: count }, (_, i) => `v128.load(${address}, ${VECTOR_BYTES * i})`);

/** The listing's lines as a function. A scalar result is returned, and all other outputs are stored at `out`. */
function finish(name: string, parameters: string[], ir: IrFunction, listing: Listing, results: Value[]): string {
  const outputs = results.map((result) => listing.read(result));
  const returned = ir.signature.returns.kind === 'scalar' ? outputs.shift() : undefined;
  const out = listing.names.claim('out');
  const list = outputs.length > 0 ? [...parameters, `${out}: usize`] : parameters;
  const code = functionText(`@inline\nexport function ${name}(${list.join(', ')}): ${returned ? 'v128' : 'void'}`, [
    ...listing.lines,
    ...outputs.map((output, i) => `v128.store(${out}, ${output}, ${VECTOR_BYTES * i});`),
    ...(returned ? [`return ${returned};`] : []),
  ]);
  return [...listing.statics(), code].join('\n');
}

function byValue(ir: IrFunction): string {
  const listing = new Listing(ir.name, false);
  const inputs = ir.inputs.map((id) => ({ code: listing.names.claim(ir.variables[id].name), shared: false }));
  const results = new LaneWriter(ir, listing).write(inputs);
  return finish(
    ir.name,
    inputs.map(({ code }) => `${code}: v128`),
    ir,
    listing,
    results,
  );
}

function byAddress({ name, signature }: IrFunction): string {
  const names = new Names(new Set([...TAKEN, name]));
  const inputs = inputsOf(signature).map(({ name, type }) => ({ address: names.claim(name), type }));
  const returnsVector = signature.returns.kind === 'scalar';
  const out = outputsOf(signature).length > Number(returnsVector) ? [names.claim('out')] : [];
  const parameters = [...inputs.map(({ address }) => address), ...out].map((address) => `${address}: usize`);
  const loads = inputs.flatMap(({ address, type }) => loadsAt(address, scalarCount(type)));
  return functionText(
    `@inline\nexport function ${name}_at(${parameters.join(', ')}): ${returnsVector ? 'v128' : 'void'}`,
    [`${returnsVector ? 'return ' : ''}${name}(${[...loads, ...out].join(', ')});`],
  );
}

function hoisted(ir: IrFunction, sharedNames: readonly string[]): string[] {
  const listing = new Listing(`${ir.name}_with`, true);
  const inputs = inputsOf(ir.signature).map(({ name, type }) => {
    const [address, shared] = [listing.names.claim(name), sharedNames.includes(name)];
    return { address, shared, values: loadsAt(address, scalarCount(type)).map((code) => ({ code, shared })) };
  });
  const parameters = (shared: boolean): string[] =>
    inputs.filter((input) => input.shared === shared).map(({ address }) => `${address}: usize`);
  const results = new LaneWriter(ir, listing).write(inputs.flatMap(({ values }) => values));
  return [
    finish(`${ir.name}_with`, parameters(false), ir, listing, results),
    functionText(`export function ${ir.name}_prepare(${parameters(true).join(', ')}): void`, listing.prepared),
  ];
}

function moduleOf(functions: CompiledFunction[], emit: (ir: IrFunction) => string[]): string {
  const codes = functions.filter(({ ir }) => hasSimdForm(ir)).flatMap(({ ir }) => emit(ir));
  return `${[HEADER, ...codes].join('\n\n')}\n`;
}

/**
 * AssemblyScript that runs each function on four sets of arguments at once. Each flat input is a v128, and a bool is
 * a mask. A scalar result is returned; all other outputs are stored at `out`, 16 bytes each. Functions with no such
 * form are left out. `name_at` is `name` with the address of each parameter's vectors in place of the vectors.
 */
export function emitSimd(functions: CompiledFunction[]): string {
  return moduleOf(functions, (ir) => [byValue(ir), byAddress(ir)]);
}

/**
 * `name_at` in two halves. `name_prepare` takes the parameters that all items share, and does the work that depends
 * on nothing else. `name_with` takes the other parameters, and does the rest for four items.
 */
export function emitHoisted(functions: CompiledFunction[], sharedNames: readonly string[]): string {
  return moduleOf(functions, (ir) => hoisted(ir, sharedNames));
}
