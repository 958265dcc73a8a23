import type { Stage } from './dialect.js';
import { BUILT_IN_TYPES, FREE_NAMES_IN_ES1, FUNCTIONS_NEW_IN_ES3 } from './keywords.js';
import type { Token } from './lexer.js';

/** Each texture function of GLSL ES 1.00 and its extensions, and its name in 3.00. */
const NEW_NAMES = new Map(
  ['', 'Proj', 'Lod', 'ProjLod', 'LodEXT', 'ProjLodEXT', 'GradEXT', 'ProjGradEXT'].flatMap((kind) =>
    ['2D', 'Cube'].map((shape): [string, string] => [`texture${shape}${kind}`, `texture${kind.replace('EXT', '')}`]),
  ),
);

/** The extensions of WebGL 1 whose features 3.00 has built in. */
const EXTENSIONS = /\bGL_(OES_standard_derivatives|EXT_(shader_texture_lod|frag_depth|draw_buffers))\b/g;

/** Those that a text asks for. Each is then a macro, as it is once a page has enabled it. */
export function extensionsIn(text: string): string[] {
  return (
    text
      .match(/^[ \t]*#[ \t]*extension\b.*\b(enable|require|warn)\b/gm)
      ?.join()
      .match(EXTENSIONS) ?? []
  );
}

/** A driver of 3.00 has no such macros, and lets nobody define a name that starts with `GL_`. */
export function withExtensionMacros(text: string, enabled: string[]): string {
  return enabled.length > 0 ? text.replace(EXTENSIONS, (name) => (enabled.includes(name) ? 'GL_ES' : name)) : text;
}

/** Qualifiers in 3.00, and plain names in 1.00. */
const NEW_QUALIFIERS = new Set(['centroid', 'smooth', 'layout']);

/** The names that are declared with a built-in type, and for each whether it is a function. */
function declaredNames(tokens: Token[]): Map<string, boolean> {
  const names = new Map<string, boolean>();
  for (let i = 1; i + 1 < tokens.length; i++) {
    if (BUILT_IN_TYPES.has(tokens[i - 1].text)) names.set(tokens[i].text, tokens[i + 1].text === '(');
  }
  return names;
}

/** What lets a driver take the old name. A macro would not reach a built-in that the shader's own name hides. */
function alias(oldName: string, newName: string, isHidden: boolean): string {
  if (!isHidden) return `#ifndef ${oldName}\n#define ${oldName} ${newName}\n#endif`;
  const isCube = oldName.includes('Cube');
  const [sampler, point] = isCube ? ['samplerCube', 'vec3'] : ['sampler2D', 'vec2'];
  const [parameter, argument] = newName === 'textureLod' ? [', float lod', ', lod'] : ['', ''];
  return `vec4 ${oldName}(${sampler} s, ${point} p${parameter}) { return ${newName}(s, p${argument}); }`;
}

/**
 * Turns the spellings of GLSL ES 1.00 into those of 3.00, in place. Gives the lines that do the same for a driver.
 * As three.js and Babylon.js do, it takes `attribute`, `varying` and `texture2D` in any version.
 * @param version The shader's `#version`, or the one that its host adds.
 */
export function modernise(tokens: Token[], version: number | undefined, stage: Stage): (used: Token[]) => string[] {
  const declared = declaredNames(tokens);
  const isOwnName = (text: string): boolean =>
    FREE_NAMES_IN_ES1.has(text) ||
    (NEW_QUALIFIERS.has(text) && declared.has(text)) ||
    (FUNCTIONS_NEW_IN_ES3.has(text) && declared.get(text) === true);
  const lines = new Map<Token, string>();
  for (const token of tokens) {
    const { text } = token;
    const newName = NEW_NAMES.get(text);
    if (text === 'attribute' || text === 'varying') {
      lines.set(token, alias(text, text === 'varying' && stage === 'vertex' ? 'out' : 'in', false));
    } else if (newName && !declared.has(text)) {
      lines.set(token, alias(text, newName, declared.has(newName)));
      Object.assign(token, { text: newName, builtIn: true });
    } else if (version !== 300 && isOwnName(text)) {
      lines.set(token, alias(text, `ck_own_${text}`, false));
      token.legacy = true;
    }
  }
  return (used) => [...new Set(used.flatMap((token) => lines.get(token) ?? []))];
}
