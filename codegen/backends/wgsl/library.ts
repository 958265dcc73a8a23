import type { Catalogue, Program } from '../../ir/program.js';
import { GlslError } from '../../source/errors.js';
import { Translator } from './declarations.js';
import type { Declaration } from './module.js';

/**
 * The declarations of each public chunk, by its name. Its own function comes first, which is where three.js's wgslFn
 * looks for it. Like the GLSL chunk, it has every constant of the files that it includes.
 */
export function wgslChunks({
  entries,
  constants: all,
}: Catalogue & Pick<Program, 'constants'>): Map<string, Declaration[]> {
  const translator = new Translator();
  const constantsByFile = new Map<string, Declaration[]>();
  const chunks = new Map<string, Declaration[]>();
  for (const { name, includes, function: compiled } of entries) {
    const own = all.filter(({ at }) => at.source.path.endsWith(`/${name}.glsl`));
    const constants = [
      ...own.map((symbol) => translator.declareVariable(symbol)),
      ...includes.flatMap((included) => constantsByFile.get(included) ?? []),
    ];
    constantsByFile.set(name, constants);
    if (name.startsWith('ck_')) continue;
    const declarations = translator.module.withNeeds([
      ...(compiled ? [translator.declare(compiled.symbol)] : []),
      ...constants,
    ]);
    for (const { obstacle } of declarations) if (obstacle) throw new GlslError(obstacle.at, obstacle.reason);
    chunks.set(name, declarations);
  }
  return chunks;
}
