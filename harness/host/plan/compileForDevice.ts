import { readShader } from '../../../codegen/front/shader.js';
import type { TopLevel } from '../../../codegen/front/syntax.js';
import type { Program } from '../../../codegen/ir/program.js';
import { compileShader } from '../../../codegen/lower/program.js';
import type { ReadOptions } from '../../../codegen/source/shaderContext.js';

const INTERFACE_WORDS = ['in', 'out', 'attribute', 'varying'];
const PRECISIONS = ['lowp', 'mediump', 'highp'];

/** An input or output of the shader without its qualifiers, so that a wrapper can assign and read it in any stage. */
function asPlainGlobal(topLevel: TopLevel): TopLevel {
  const { declaration, tokens } = topLevel;
  if (declaration.kind !== 'variables') return topLevel;
  if (!declaration.qualifiers.some(({ text }) => INTERFACE_WORDS.includes(text))) return topLevel;
  const type = tokens.indexOf(declaration.type.at);
  return { ...topLevel, tokens: tokens.filter(({ text }, i) => i >= type || PRECISIONS.includes(text)) };
}

/** Compiles a user's file. Each function's `glsl()` is the user's own text, for the driver to preprocess. */
export function compileForDevice(path: string, options: ReadOptions): Program {
  const shader = readShader(path, options);
  return compileShader({ ...shader, textOf: (declarations) => shader.textOf(declarations.map(asPlainGlobal)) });
}
