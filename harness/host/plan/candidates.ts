import { loadCatalogue } from '../../../codegen/backends/catalogue.js';
import { type WgslKernel, wgslKernel } from '../../../codegen/backends/wgsl/index.js';
import type { CompiledFunction, Program } from '../../../codegen/ir/program.js';
import { outputsOf } from '../../../codegen/ir/types.js';
import { formatPlace } from '../../../codegen/source/errors.js';
import type { ReadOptions } from '../../../codegen/source/shaderContext.js';
import type { Api } from '../../shared/gpu.js';
import type { SkippedFunction } from '../../shared/report/schema.js';
import { compileForDevice } from './compileForDevice.js';

/** The catalogue, or one of the user's files. */
export interface Unit {
  /** Left out for the catalogue. */
  path?: string;
  stage: Program['stage'];
  /** With all that they call. */
  functions: CompiledFunction[];
}

/** A function that can be checked. */
export interface Candidate {
  /** Unique in the run. */
  name: string;
  compiled: CompiledFunction;
  unit: Unit;
  /** Its published text, if it is of the catalogue. */
  chunk?: string;
  wgsl?: WgslKernel;
}

export interface Candidates {
  candidates: Candidate[];
  skipped: SkippedFunction[];
}

function ofCatalogue(): Candidates {
  const entries = loadCatalogue().entries.filter(({ name }) => !name.startsWith('ck_'));
  const unit: Unit = { stage: 'vertex', functions: entries.flatMap((entry) => entry.function ?? []) };
  const candidates = entries.flatMap(({ name, chunk, function: compiled }) =>
    compiled ? [{ name, compiled, unit, chunk }] : [],
  );
  return { candidates, skipped: [] };
}

function givesOutput({ signature, state }: CompiledFunction): boolean {
  return outputsOf(signature).length > 0 || state.some(({ parameter }) => parameter.storage === 'output');
}

function described({ name, reason, place }: Program['skipped'][number]): SkippedFunction {
  return { name, reason, place: formatPlace(place) };
}

/** A name that several files define is told apart by its file, as in `water.glsl:noise`. */
function ofFiles(paths: readonly string[], context: ReadOptions): Candidates {
  const found: Omit<Candidate, 'name'>[] = [];
  const skipped: SkippedFunction[] = [];
  for (const path of paths) {
    const program = compileForDevice(path, context);
    const unit = { path, stage: program.stage, functions: program.functions };
    skipped.push(...program.skipped.map(described));
    for (const compiled of program.functions.filter(({ fromLibrary, name }) => !fromLibrary || name === 'main')) {
      const { name, place } = compiled;
      if (givesOutput(compiled)) found.push({ compiled, unit });
      else skipped.push(described({ name, place, reason: 'it has no result and no out parameter to compare' }));
    }
  }
  const uses = new Map<string, number>();
  for (const { compiled } of found) uses.set(compiled.name, (uses.get(compiled.name) ?? 0) + 1);
  const candidates = found.map(({ compiled, unit }) => ({
    name: uses.get(compiled.name) === 1 ? compiled.name : `${unit.path}:${compiled.name}`,
    compiled,
    unit,
  }));
  return { candidates, skipped };
}

function inWgsl({ candidates, skipped }: Candidates): Candidates {
  const result: Candidates = { candidates: [], skipped: [...skipped] };
  for (const candidate of candidates) {
    const translated = wgslKernel(candidate.compiled);
    if ('skipped' in translated) result.skipped.push(described(translated.skipped));
    else result.candidates.push({ ...candidate, wgsl: translated.kernel });
  }
  return result;
}

/** The functions of the files, or of the catalogue if there are none. */
export function findCandidates(paths: readonly string[], context: ReadOptions, api: Api): Candidates {
  const found = paths.length > 0 ? ofFiles(paths, context) : ofCatalogue();
  return api === 'webgpu' ? inWgsl(found) : found;
}
