import type { Catalogue, CatalogueEntry } from '../ir/program.js';
import { withoutComments } from './chunk.js';

/** glslify 7 knows only GLSL ES 1.00. It takes these words, and literals such as `1u`, for names, and renames them. */
const NEW_IN_ES3 = `case uvec[234] mat[234]x[234] [iu]sampler\\w+ sampler2DArray\\w* samplerCubeShadow a?(?:sin|cos|tan)h trunc
  round roundEven modf isnan isinf floatBitsTo(?:Int|Uint) u?intBitsToFloat (?:un)?pack\\w+2x16 outerProduct transpose
  determinant inverse textureSize texelFetch texelFetchOffset 0[xX]\\w+ \\d+[uU]`;
const RENAMED_BY_MISTAKE = new RegExp(`\\b(?:${NEW_IN_ES3.split(/\s+/).join('|')})\\b`, 'g');

const CONSTANT = /^const .*?(\w+) = (.*);$/gm;

/** A module exports one name, and is given those that it uses by the modules of those names. */
function moduleFor(name: string, code: string, exported: Set<string>): string {
  const used = [...new Set(code.match(/\w+/g))].filter((word) => word !== name && exported.has(word));
  const mistaken = new Set(code.match(RENAMED_BY_MISTAKE));
  return [
    ...used.map((word) => `#pragma glslify: ${word} = require(./${word}.glsl)`),
    // glslify looks neither inside an object-like macro nor at its name.
    ...[...mistaken].map((word) => `#define CK_${word} ${word}`),
    code.replace(RENAMED_BY_MISTAKE, 'CK_$&'),
    `#pragma glslify: export(${name})\n`,
  ].join('\n');
}

/** The code behind each name that a file of the catalogue gives. */
function declarationsOf({ name, body, function: compiled }: CatalogueEntry): [name: string, code: string][] {
  const code = withoutComments(body);
  return compiled ? [[name, code]] : [...code.matchAll(CONSTANT)].map(([line, constant]) => [constant, line]);
}

/** A file of constants cannot export them all, so its module makes them macros, which keep their names. */
function constantsModule({ name, body }: CatalogueEntry): string {
  const macros = withoutComments(body).replace(CONSTANT, '#define $1 $2');
  return moduleFor(`ck_${name}`, `${macros}\nconst bool ck_${name} = true;`, new Set());
}

/** The text of each glslify module, by its file name. */
export function glslifyModules({ entries }: Catalogue): Map<string, string> {
  const declarations = new Map(entries.flatMap(declarationsOf));
  const exported = new Set(declarations.keys());
  const modules = new Map<string, string>();
  for (const [name, code] of declarations) modules.set(`${name}.glsl`, moduleFor(name, code, exported));
  for (const entry of entries) if (!entry.function) modules.set(`${entry.name}.glsl`, constantsModule(entry));
  return modules;
}
