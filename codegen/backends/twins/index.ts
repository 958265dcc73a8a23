import type { CompiledFunction } from '../../ir/program.js';
import { groupBy } from '../groupBy.js';
import { functionCode, overloadCode } from './declarations.js';
import { TwinModule, type TwinOptions } from './module.js';
import { runtimeFor } from './runtime.js';
import { OUT_TYPE } from './shapes.js';

export type { TwinOptions };

/** An ES module that imports nothing, with a twin of each function. Every callee must be among them. */
export function emitTwins(functions: CompiledFunction[], options: TwinOptions): string {
  const module = new TwinModule(functions, options);
  const overloads = groupBy(
    functions.filter(({ name, glslName }) => name !== glslName),
    ({ glslName }) => glslName,
  );
  const code = [
    ...functions.map((compiled) => functionCode(compiled, module)),
    ...[...overloads.values()].map((group) => overloadCode(group, module)),
  ].join('\n\n');

  const arithmetic =
    options.precision === 32 ? 'Every step is rounded to 32 bits, as on a GPU' : 'It computes in doubles';
  const outType = options.language === 'ts' ? `type Out = ${OUT_TYPE};` : `/** @typedef {${OUT_TYPE}} Out */`;
  const parts = [
    `// Generated from GLSL by cullkit: change the GLSL, not this file. ${arithmetic}.`,
    /\bOut\b/.test(code) ? outType : '',
    code.includes('fround(') ? 'const fround = Math.fround;' : '',
    ...runtimeFor(code, options.language),
    module.storage.join('\n'),
    code || 'export {};',
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
