import { DISCARDED } from '../../check/implicit.js';
import type { FunctionSymbol, VariableSymbol } from '../../check/tree.js';
import type { CompiledFunction } from '../../ir/program.js';
import { type StructType, scalarCount } from '../../ir/types.js';
import { lowerInitializer } from '../../lower/functions.js';
import { stateNamed } from '../../lower/state.js';
import { Names } from '../names.js';
import { BodyWriter } from './body.js';
import type { TwinModule } from './module.js';
import { functionText, givenType, readerOf, typeAlias } from './uniforms.js';

export function stateIn({ state }: FunctionSymbol, storage: VariableSymbol['storage']): VariableSymbol[] {
  return [...state.keys()].filter((symbol) => symbol.storage === storage);
}

export function readsUniforms({ symbol }: CompiledFunction): boolean {
  return stateIn(symbol, 'uniform').length > 0;
}

/** The fields of the result, for a twin that returns the shader's outputs. */
export function outputsIn(symbol: FunctionSymbol): VariableSymbol[] {
  return stateIn(symbol, 'output').filter(({ name }) => name !== DISCARDED);
}

export function mayDiscard({ symbol }: CompiledFunction): boolean {
  return stateNamed(symbol, DISCARDED) !== undefined;
}

/** The attributes that a twin takes, or the outputs that main's returns. */
export function asStruct(name: string, symbols: VariableSymbol[]): StructType {
  const fields = symbols.map(({ name, type }) => ({ name, type }));
  return { kind: 'struct', name, fields, scalarCount: fields.reduce((sum, { type }) => sum + scalarCount(type), 0) };
}

function startCode(symbol: VariableSymbol, attributes: string, module: TwinModule): string {
  const { name, type, storage, global } = symbol;
  if (storage === 'uniform' || storage === 'input')
    return `${readerOf(symbol, module)}(${storage === 'input' ? attributes : 'values'});`;
  const size = scalarCount(type);
  // For a few numbers, `fill` takes longer than the rest of a small twin.
  const isZero = !global || (global.initializer.kind === 'literal' && global.initializer.value === 0);
  if (isZero && size > 4) return `${module.state(name)}.fill(0);`;
  if (isZero) return `${Array.from({ length: size }, (_, i) => `${module.state(name)}[${i}] = `).join('')}0;`;
  const starter = module.declare(`start ${name}`, `${name}$start`, (identifier) => {
    const writer = new BodyWriter(
      lowerInitializer(symbol),
      { roots: [], boxesScalars: false },
      new Names(module.names),
      module,
    );
    return [`function ${identifier}() {`, ...writer.write(), '}'].join('\n');
  });
  return `${starter}();`;
}

/** A caller leaves a longer list than this to its callee, so that a chain of calls does not repeat it at every link. */
const LONGEST_REPEATED_START = 8;

/** The statements that begin a call: they read the uniforms and attributes, and give the globals their first values. */
export function startOfCall(symbol: FunctionSymbol, attributes: string, module: TwinModule): string[] {
  const widest = [...symbol.callees.keys()].reduce<FunctionSymbol | undefined>(
    (best, callee) => (callee.state.size > (best?.state.size ?? LONGEST_REPEATED_START) ? callee : best),
    undefined,
  );
  const own = [...symbol.state.keys()].filter((variable) => !widest?.state.has(variable));
  const lines = own.map((variable) => startCode(variable, attributes, module));
  if (!widest) return lines;
  const given = [['values', 'values', 'uniform'] as const, ['attributes', attributes, 'input'] as const].filter(
    ([, , storage]) => stateIn(widest, storage).length > 0,
  );
  const starter = module.declare(widest, `${widest.at.text}$start`, (name) =>
    functionText(
      name,
      given.map(([parameter]) => `${parameter}: object`).join(', '),
      startOfCall(widest, 'attributes', module),
      module,
    ),
  );
  return [`${starter}(${given.map(([, argument]) => argument).join(', ')});`, ...lines];
}

/** The type of what `withUniforms` takes. Every field is optional, as a call needs only those that it reads. */
export function uniformsType(functions: CompiledFunction[], module: TwinModule): string {
  const uniforms = new Set(
    functions.flatMap(({ symbol }) => [...symbol.uses].filter(({ storage }) => storage === 'uniform')),
  );
  const fields = [...uniforms]
    .filter(({ name }) => /^\w+$/.test(name))
    .map(({ name, type }) => {
      const value = givenType(type, module);
      return `  ${name}?: ${value} | { value: ${value} | null };\n`;
    });
  // With `object`, TypeScript does not insist that one of the fields be there.
  return typeAlias('Uniforms', fields.length > 0 ? `object & {\n${fields.join('')}}` : 'object', module);
}
