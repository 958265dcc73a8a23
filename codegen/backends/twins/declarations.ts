import { returnsOutputs } from '../../check/callGraph.js';
import type { CompiledFunction } from '../../ir/program.js';
import { type Parameter, type Signature, scalarCount, typeName } from '../../ir/types.js';
import type { TwinModule } from './module.js';
import { boxed, takesDst, typeCode } from './shapes.js';
import { asStruct, mayDiscard, outputsIn, stateIn } from './state.js';
import { givenType } from './uniforms.js';

// What a twin looks like from outside: its parameters, types and comment.

/** Tags that speak to people. The rest steer the harness, and would only be noise in a twin. */
const DOC_TAGS = new Set(['param', 'return', 'returns', 'see', 'deprecated']);

export function glslSignature({ glslName, signature }: CompiledFunction): string {
  const parameters = signature.parameters.map(
    ({ name, type, direction }) => `${direction === 'in' ? '' : `${direction} `}${typeName(type)} ${name}`,
  );
  return `${typeName(signature.returns)} ${glslName}(${parameters.join(', ')})`;
}

export function docComment(lines: string[]): string[] {
  return ['/**', ...lines.map((line) => ` * ${line.replaceAll('*/', '*\\/')}`.trimEnd()), ' */'];
}

interface TwinSignature extends Signature {
  /** The inputs of a fragment shader that main does not read. A caller may pass them all the same. */
  unread?: string[];
  mayBeNull?: boolean;
}

/** The GLSL's, but that attributes follow the parameters as one object, and that main returns its outputs as another. */
export function twinSignature(compiled: CompiledFunction): TwinSignature {
  const { glslName, signature, symbol } = compiled;
  const [inputs, isMain] = [stateIn(symbol, 'input'), glslName === 'main'];
  const returns = returnsOutputs(symbol) ? asStruct('Outputs', outputsIn(symbol)) : signature.returns;
  if (inputs.length === 0 && !isMain) return { ...signature, returns };
  const unread = symbol.possibleInputs?.filter((name) => !inputs.some((input) => input.name === name)) ?? [];
  const attributes: Parameter = {
    name: (inputs.length > 0 ? '' : '_') + (isMain && compiled.needsFragment ? 'varyings' : 'attributes'),
    type: asStruct('Attributes', inputs),
    direction: 'in',
    storage: 'input',
  };
  return { parameters: [...signature.parameters, attributes], returns, unread, mayBeNull: mayDiscard(compiled) };
}

export function parameterTypes({ parameters, unread = [] }: TwinSignature, module: TwinModule): string[] {
  return parameters.map(({ type, direction, storage }) => {
    if (storage && type.kind === 'struct') {
      const fields = type.fields.map((field) => {
        const mayLackW = typeName(field.type) === 'vec4';
        return `${field.name}: ${givenType(field.type, module)}${mayLackW ? ' | { x: number; y: number; z: number }' : ''}`;
      });
      fields.push(...unread.map((name) => `${name}?: unknown`));
      return fields.length > 0 ? `{ ${fields.join('; ')} }` : 'object';
    }
    if (type.kind === 'sampler' && !module.options.plainTextures) return givenType(type, module);
    return direction === 'in' ? typeCode(type, 'read') : typeCode(boxed(type), 'write');
  });
}

const isOptional = ({ type, storage }: Parameter): boolean => storage === 'input' && scalarCount(type) === 0;

/** What follows the name in a TypeScript declaration. `dst` is the text of that parameter. */
export function typedSignature(signature: TwinSignature, names: string[], dst: string, module: TwinModule): string {
  const { returns } = signature;
  const parameters = parameterTypes(signature, module).map(
    (type, i) => `${names[i]}${isOptional(signature.parameters[i]) ? '?' : ''}: ${type}`,
  );
  if (!takesDst(returns)) return `(${parameters.join(', ')}): ${typeCode(returns, 'read')}`;
  const generic = `<T extends ${typeCode(returns, 'write')} = ${typeCode(returns, module.options.precision)}>`;
  return `${generic}(${[...parameters, dst].join(', ')}): T${signature.mayBeNull ? ' | null' : ''}`;
}

/** JavaScript gets its types as JSDoc. */
export function docLines(compiled: CompiledFunction, roots: string[], module: TwinModule): string[] {
  const [{ header }, signature] = [compiled, twinSignature(compiled)];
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
  const types = parameterTypes(signature, module);
  for (const [i, parameter] of parameters.entries()) {
    const name = isOptional(parameter) ? `[${roots[i]}]` : roots[i];
    lines.push(`@param {${types[i]}} ${name}${textAfter(`param ${parameter.name}`)}`);
  }
  if (takesDst(returns)) {
    lines.push(`@template {${typeCode(returns, 'write')}} [T=${typeCode(returns, module.options.precision)}]`);
    lines.push(`@param {T} [${roots[parameters.length]}]`);
  }
  const result = takesDst(returns) ? `T${signature.mayBeNull ? ' | null' : ''}` : typeCode(returns, 'read');
  lines.push(`@returns {${result}}${textAfter('returns') || textAfter('return')}`);
  return [
    ...lines,
    ...tags.filter(({ name }) => !/^(param|return)/.test(name)).map(({ name, text }) => `@${name} ${text}`),
  ];
}

/** The name that users know it by. `then` would break `import()`. */
export function exportedName(name: string, module: TwinModule): string {
  return name === 'then' ? module.identifier(name) : name;
}

/** A name that JavaScript cannot declare is still exported as it is. */
export function withExport(name: string, declaration: (keyword: string) => string[], module: TwinModule): string {
  const identifier = module.identifier(name);
  if (identifier === exportedName(name, module)) return declaration('export function').join('\n');
  return [...declaration('function'), `export { ${identifier} as ${name} };`].join('\n');
}

export function isHidden({ fromLibrary, name, symbol }: CompiledFunction): boolean {
  return (fromLibrary && name.startsWith('ck_')) || symbol.mainOnly !== undefined;
}
