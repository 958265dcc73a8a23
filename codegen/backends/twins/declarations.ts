import type { CompiledFunction } from '../../ir/program.js';
import { type Signature, scalarCount, typeName } from '../../ir/types.js';
import { groupBy } from '../groupBy.js';
import { Names } from '../names.js';
import { BodyWriter } from './body.js';
import type { TwinModule } from './module.js';
import { boxed, flatKind, newValueCode, takesDst, typeCode } from './shapes.js';

/** Tags that speak to people. The rest steer the harness, and would only be noise in a twin. */
const DOC_TAGS = new Set(['param', 'return', 'returns', 'see', 'deprecated']);

export function glslSignature({ glslName, signature }: CompiledFunction): string {
  const parameters = signature.parameters.map(
    ({ name, type, direction }) => `${direction === 'in' ? '' : `${direction} `}${typeName(type)} ${name}`,
  );
  return `${typeName(signature.returns)} ${glslName}(${parameters.join(', ')})`;
}

function docComment(lines: string[]): string[] {
  return ['/**', ...lines.map((line) => ` * ${line.replaceAll('*/', '*\\/')}`.trimEnd()), ' */'];
}

function parameterTypes({ parameters }: Signature): string[] {
  return parameters.map(({ type, direction }) =>
    direction === 'in' ? typeCode(type, 'read') : typeCode(boxed(type), 'write'),
  );
}

/** What follows the name in a TypeScript declaration. `dst` is the text of that parameter. */
function typedSignature(signature: Signature, names: string[], dst: string, module: TwinModule): string {
  const { returns } = signature;
  const parameters = parameterTypes(signature).map((type, i) => `${names[i]}: ${type}`);
  if (!takesDst(returns)) return `(${parameters.join(', ')}): ${typeCode(returns, 'read')}`;
  const generic = `<T extends ${typeCode(returns, 'write')} = ${typeCode(returns, module.options.precision)}>`;
  return `${generic}(${[...parameters, dst].join(', ')}): T`;
}

/** JavaScript gets its types as JSDoc. */
function docLines(compiled: CompiledFunction, roots: string[], module: TwinModule): string[] {
  const { header, signature } = compiled;
  const lines = [
    ...(header.description ? [...header.description.split('\n'), ''] : []),
    `GLSL: \`${glslSignature(compiled)}\``,
  ];
  const tags = header.tags.filter(({ name }) => DOC_TAGS.has(name));
  if (module.options.language === 'ts') return [...lines, ...tags.map(({ name, text }) => `@${name} ${text}`)];

  const textAfter = (start: string): string =>
    tags
      .map(({ name, text }) => `${name} ${text}`)
      .find((tag) => tag.startsWith(`${start} `))
      ?.slice(start.length) ?? '';
  const { parameters, returns } = signature;
  const types = parameterTypes(signature);
  for (const [i, { name }] of parameters.entries())
    lines.push(`@param {${types[i]}} ${roots[i]}${textAfter(`param ${name}`)}`);
  if (takesDst(returns)) {
    lines.push(`@template {${typeCode(returns, 'write')}} [T=${typeCode(returns, module.options.precision)}]`);
    lines.push(`@param {T} [${roots[parameters.length]}]`);
  }
  const result = takesDst(returns) ? 'T' : typeCode(returns, 'read');
  lines.push(`@returns {${result}}${textAfter('returns') || textAfter('return')}`);
  return [
    ...lines,
    ...tags.filter(({ name }) => !/^(param|return)/.test(name)).map(({ name, text }) => `@${name} ${text}`),
  ];
}

/** A name that JavaScript cannot declare is still exported as it is, but for `then`, which would break `import()`. */
function withExport(name: string, declaration: (keyword: string) => string[], module: TwinModule): string {
  const identifier = module.identifier(name);
  if (identifier === name || name === 'then') return declaration('export function').join('\n');
  return [...declaration('function'), `export { ${identifier} as ${name} };`].join('\n');
}

export function functionCode(compiled: CompiledFunction, module: TwinModule): string {
  const { name, signature } = compiled;
  const names = new Names(module.names);
  const roots = signature.parameters.map((parameter) => names.claim(parameter.name));
  const parameters = [...roots];
  if (takesDst(signature.returns)) {
    roots.push(names.claim('dst'));
    const fresh = newValueCode(signature.returns, module.options.precision);
    parameters.push(`${roots.at(-1)}${module.typed(': T')} = ${fresh}${module.typed(' as unknown as T')}`);
  }
  const head =
    module.typed(typedSignature(signature, roots, parameters.at(-1) ?? '', module)) || `(${parameters.join(', ')})`;
  const body = new BodyWriter(compiled.lower(), roots, names, module).write();
  const declaration = (keyword: string): string[] => [
    ...docComment(docLines(compiled, roots, module)),
    `${keyword} ${module.identifier(name)}${head} {`,
    ...body,
    '}',
  ];
  const isPrivate = compiled.fromLibrary && name.startsWith('ck_');
  return isPrivate ? declaration('function').join('\n') : withExport(name, declaration, module);
}

/** What `shapeOf` in runtime/overloads.ts gives for the arguments of a call. */
function shapeKey({ parameters }: Signature): string {
  const shapes = parameters.map(({ type: declared, direction }) => {
    const type = direction === 'in' ? declared : boxed(declared);
    if (type.kind === 'scalar') return type.scalar === 'bool' ? 'boolean' : 'number';
    return flatKind(type) ? scalarCount(type) : type.kind === 'array' ? type.length : 'object';
  });
  return shapes.join();
}

/** The plain name of an overloaded function, which picks a twin by the lengths of its arguments. */
export function overloadCode(overloads: CompiledFunction[], module: TwinModule): string {
  const { glslName } = overloads[0];
  const identifier = module.identifier(glslName);
  const plain = overloads.map(({ name, signature }) => ({ name, key: shapeKey(signature) }));
  const declared = new Set(plain.map(({ key }) => key));
  const withDst = overloads.flatMap(({ name, signature: { parameters, returns } }) => {
    if (!takesDst(returns)) return [];
    const full = shapeKey({ parameters: [...parameters, { name: 'dst', type: returns, direction: 'in' }], returns });
    // An empty array will do for dst, too.
    return [...new Set([full, full.replace(/\d+$/, '0')])]
      .filter((key) => !declared.has(key))
      .map((key) => ({ name, key }));
  });
  const byShape = groupBy([...plain, ...withDst], ({ key }) => key);
  const args = new Names(module.names).claim('args');
  const cases = [...byShape]
    .filter(([, fits]) => fits.length === 1)
    .map(
      ([key, [{ name }]]) => `    case '${key}': return Reflect.apply(${module.identifier(name)}, undefined, ${args});`,
    );
  const choices = overloads.map(({ name }) => name).join(', ');
  const declaration = (keyword: string): string[] => [
    ...docComment([`Picks an overload by the lengths of the arguments. To allocate nothing, call one of: ${choices}.`]),
    ...overloads.flatMap(({ signature }) => {
      const names = signature.parameters.map((_, i) => `arg${i}`);
      return module.typed(`${keyword} ${identifier}${typedSignature(signature, names, 'dst?: T', module)};`) || [];
    }),
    `${keyword} ${identifier}(...${args}${module.typed(': unknown[]')})${module.typed(': unknown')} {`,
    `  switch (${args}.map(shapeOf).join()) {`,
    ...cases,
    `    default: throw new TypeError('These arguments do not single out an overload of ${glslName}. Call one of: ${choices}');`,
    '  }',
    '}',
  ];
  return withExport(glslName, declaration, module);
}
