import type { CompiledFunction } from '../../ir/program.js';
import { docComment, exportedName, isHidden, withExport } from './declarations.js';
import { functionCode } from './functions.js';
import { imageCode } from './image.js';
import { type Extension, TwinModule, type TwinOptions } from './module.js';
import { overloadDeclaration, overloadGroups } from './overloads.js';
import { runtimeFor } from './runtime.js';
import { OUT_TYPE } from './shapes.js';
import { readsUniforms, uniformsType } from './state.js';

export { overloadWarnings } from './overloads.js';
export type { TwinOptions };

const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ');

/** `declarations` are the twins that read uniforms. */
function withUniformsCode(
  functions: CompiledFunction[],
  declarations: string[],
  more: Extension['bound'],
  module: TwinModule,
): string {
  const names = new Set(
    functions.filter((compiled) => !isHidden(compiled)).flatMap(({ name, glslName }) => [name, glslName]),
  );
  const fields = [...names].map((name) => {
    const [key, identifier] = [exportedName(name, module), module.identifier(name)];
    return key === identifier ? key : `${key}: ${identifier}`;
  });
  const twins = `{ ${fields.join(', ')} }`;
  const extras = more.map(({ name, code }) => `${indented(name === code ? name : `${name}: ${code}`)},\n`).join('');
  const body = [
    "if (typeof values !== 'object' || !values) throw unfitValue(values, 'the argument of withUniforms', 'an object of uniforms');",
    ...declarations,
    extras ? `const bound = ${twins};\nreturn {\n  ...bound,\n${extras}};` : `return ${twins};`,
  ];
  const doc = [
    'Every twin, bound to an object of uniforms, such as a three.js `material.uniforms`. Each call reads those that it',
    'needs as they are then, and throws if one is missing.',
    ...(module.options.language === 'js' ? ['@template {Uniforms} T', '@param {T} values'] : []),
  ];
  const head = `${module.names.claim('withUniforms')}${module.typed('<T extends Uniforms>')}(values${module.typed(': T')})`;
  return [
    uniformsType(functions, module),
    '',
    ...docComment(doc),
    `export function ${head} {`,
    indented(body.join('\n\n')),
    '}',
  ].join('\n');
}

/** Puts what the twins need before them. Room for an argument that is never read is left out: a linter would mind it. */
function withStorage(twins: string[], storage: string[]): string {
  const isOneLine = (text: string): boolean => !text.includes('\n');
  const code = [...storage.filter((text) => !isOneLine(text)), ...twins].join('\n\n');
  const used = new Set(code.match(/\b\w+\$[\w$]*/g));
  const lines = storage.filter(isOneLine).filter((line) => {
    const name = /^const (\w+\$[\w$]*)/.exec(line)?.[1];
    return !name || used.has(name);
  });
  return [lines.join('\n'), code].filter(Boolean).join('\n\n');
}

/** An ES module that imports nothing, with a twin of each function. Every callee must be among them. */
export function emitTwins(wanted: CompiledFunction[], options: TwinOptions): string {
  const functions = [...wanted.flatMap((compiled) => compiled.innerFunctions()), ...wanted];
  const module = new TwinModule(functions, options);
  const twins = functions.map((compiled) => functionCode(compiled, module));
  const shared = twins.flatMap((twin) => twin.shared);
  const bound = twins.flatMap((twin) => twin.bound ?? []);
  for (const group of overloadGroups(wanted)) {
    const direct = group.filter((overload) => !readsUniforms(overload));
    const declaration = (keyword: string): string[] => overloadDeclaration(direct, keyword, module);
    if (direct.length > 0) shared.push(withExport(group[0].glslName, declaration, module));
    if (direct.length < group.length) bound.push(overloadDeclaration(group, 'function', module).join('\n'));
  }
  const main = wanted.find(({ symbol }) => symbol.possibleInputs);
  const image = main && imageCode(main, module);
  if (main && image) (readsUniforms(main) ? bound : shared).push(image.code);
  const extension = options.extend?.(module);
  if (extension?.code) shared.push(extension.code);
  if (module.hasState)
    shared.push(withUniformsCode(functions, bound, [...(image?.bound ?? []), ...(extension?.bound ?? [])], module));
  const code = withStorage(shared, module.storage);

  const arithmetic =
    options.precision === 32 ? 'Every step is rounded to 32 bits, as on a GPU' : 'It computes in doubles';
  const outType = options.language === 'ts' ? `type Out = ${OUT_TYPE};` : `/** @typedef {${OUT_TYPE}} Out */`;
  const parts = [
    `// Generated from GLSL by cullkit: change the GLSL, not this file. ${arithmetic}.`,
    /\bOut\b/.test(code) ? outType : '',
    code.includes('fround(') ? 'const fround = Math.fround;' : '',
    ...runtimeFor(code, options.language),
    code || 'export {};',
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
