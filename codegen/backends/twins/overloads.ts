import type { CompiledFunction, Warning } from '../../ir/program.js';
import { type Signature, scalarCount } from '../../ir/types.js';
import { groupBy } from '../groupBy.js';
import { Names } from '../names.js';
import { docComment, glslSignature, parameterTypes, twinSignature, typedSignature } from './declarations.js';
import type { TwinModule } from './module.js';
import { boxed, flatKind, takesDst, typeCode } from './shapes.js';

/** What `shapeOf` in runtime/overloads.ts gives for the arguments of a call. */
function shapeKey({ parameters }: Signature): string {
  const shapes = parameters.map(({ type: declared, direction }) => {
    const type = direction === 'in' ? declared : boxed(declared);
    if (type.kind === 'scalar') return type.scalar === 'bool' ? 'boolean' : 'number';
    return flatKind(type) ? scalarCount(type) : type.kind === 'array' ? type.length : 'object';
  });
  return shapes.join();
}

function keyWithDst(compiled: CompiledFunction): string | undefined {
  const { parameters, returns } = twinSignature(compiled);
  if (!takesDst(returns)) return undefined;
  return shapeKey({ parameters: [...parameters, { name: 'dst', type: returns, direction: 'in' }], returns });
}

export function overloadGroups(functions: CompiledFunction[]): CompiledFunction[][] {
  const overloaded = functions.filter(({ name, glslName }) => name !== glslName);
  return [...groupBy(overloaded, ({ glslName }) => glslName).values()];
}

/** For each overload whose `dst` the plain name would take for the last parameter of another, a sentence that says so. */
function dstClashes(overloads: CompiledFunction[]): Map<CompiledFunction, string> {
  const byShape = new Map<string | undefined, CompiledFunction>(
    overloads.map((overload) => [shapeKey(twinSignature(overload)), overload]),
  );
  const clashes = new Map<CompiledFunction, string>();
  for (const overload of overloads) {
    const other = byShape.get(keyWithDst(overload));
    if (!other) continue;
    const taken = `${other.signature.parameters.at(-1)?.name ?? 'the attributes'} in \`${glslSignature(other)}\``;
    clashes.set(
      overload,
      `${overload.glslName} takes a dst after these arguments for ${taken}. To pass a dst, call ${overload.name}`,
    );
  }
  return clashes;
}

export function overloadWarnings(functions: CompiledFunction[]): Warning[] {
  return overloadGroups(functions).flatMap((group) =>
    [...dstClashes(group)].map(([{ place }, message]) => ({ message, place })),
  );
}

/** The plain name of an overloaded function, which picks a twin by the lengths of its arguments. */
export function overloadDeclaration(overloads: CompiledFunction[], keyword: string, module: TwinModule): string[] {
  const { glslName } = overloads[0];
  const identifier = module.identifier(glslName);
  const plain = overloads.map((overload) => ({ name: overload.name, key: shapeKey(twinSignature(overload)) }));
  const declared = new Set(plain.map(({ key }) => key));
  const withDst = overloads.flatMap((overload) => {
    const full = keyWithDst(overload);
    // An empty array will do for dst, too.
    const keys = full === undefined ? [] : [...new Set([full, full.replace(/\d+$/, '0')])];
    return keys.filter((key) => !declared.has(key)).map((key) => ({ name: overload.name, key }));
  });
  const args = new Names(module.names).claim('args');
  const cases = [...groupBy([...plain, ...withDst], ({ key }) => key)]
    .filter(([, fits]) => fits.length === 1)
    .map(
      ([key, [{ name }]]) => `    case '${key}': return Reflect.apply(${module.identifier(name)}, undefined, ${args});`,
    );
  const choices = overloads.map(({ name }) => name).join(', ');
  const clashes = dstClashes(overloads);
  const summary = `Picks an overload by the lengths of the arguments. To allocate nothing, call one of: ${choices}.`;
  const notes = [...clashes].map(([overload, message]) => `\`${glslSignature(overload)}\`: ${message}.`);
  const signatures = overloads.flatMap((overload, i) => {
    const signature = twinSignature(overload);
    const names = signature.parameters.map(({ name }, place) =>
      module.names.has(name) || name === 'dst' ? `arg${place}` : name,
    );
    const parameters = parameterTypes(signature, module).map((type, place) => `${names[place]}: ${type}`);
    const head = clashes.has(overload)
      ? `(${parameters.join(', ')}): ${typeCode(signature.returns, module.options.precision)}`
      : typedSignature(signature, names, 'dst?: T', module);
    // An editor shows the comment of the one signature that fits.
    return [...(i > 0 && notes.length > 0 ? docComment(notes) : []), `${keyword} ${identifier}${head};`];
  });
  return [
    ...docComment([summary, ...notes]),
    ...(module.options.language === 'ts' ? signatures : []),
    `${keyword} ${identifier}(...${args}${module.typed(': unknown[]')})${module.typed(': unknown')} {`,
    `  switch (${args}.map(shapeOf).join()) {`,
    ...cases,
    `    default: throw new TypeError('These arguments do not single out an overload of ${glslName}. Call one of: ${choices}');`,
    '  }',
    '}',
  ];
}
