import { resolve } from 'node:path';
import { closest, distance } from 'fastest-levenshtein';
import { loadCatalogue } from '../../../codegen/backends/catalogue.js';
import { emitTwins } from '../../../codegen/backends/twins/index.js';
import type { IrFunction } from '../../../codegen/ir/nodes.js';
import type { CompiledFunction } from '../../../codegen/ir/program.js';
import { outputsOf } from '../../../codegen/ir/types.js';
import { visitReads, visitStatements } from '../../../codegen/ir/walk.js';
import { compileFile } from '../../../codegen/lower/compile.js';
import { formatPlace, InputError } from '../../../codegen/source/errors.js';
import { shellWords } from '../../shared/command.js';
import type { Api } from '../../shared/gpu.js';
import type { Plan, PlannedFunction, PlannedModule } from '../../shared/plan.js';
import type { SkippedFunction } from '../../shared/report/schema.js';
import { printable } from '../../shared/report/text.js';
import type { Scene } from '../../shared/scene.js';
import { contractOf } from './contract.js';

export interface PlanOptions {
  scene: Scene;
  seed: number;
  api?: Api;
  /** The user's GLSL files. With none, the plan is for the catalogue. */
  files?: readonly string[];
  /** Names of functions. An overloaded name stands for all its overloads. */
  only?: readonly string[];
  /** Random and boundary cases for each function. */
  cases?: number;
  /** What else the command that repeats a failure needs, such as `['--scene', path]`. */
  flags?: readonly string[];
}

const DRAWN_CASES = 2000;
const SCENE_CASES = 40_000;
/** Statements in a call with no loop. Up to here, thousands of calls are quick. */
const UNMETERED_STEPS = 5000;

interface Unit {
  /** Left out for the catalogue. */
  path?: string;
  /** With all that they call. */
  functions: CompiledFunction[];
  skipped: SkippedFunction[];
}

interface Candidate {
  /** Unique in the run. */
  name: string;
  compiled: CompiledFunction;
  unit: Unit;
  /** Its published text, if it is of the catalogue. */
  chunk?: string;
}

function catalogueCandidates(): Candidate[] {
  const entries = loadCatalogue().entries.filter(({ name }) => !name.startsWith('ck_'));
  const unit: Unit = { functions: entries.flatMap((entry) => entry.function ?? []), skipped: [] };
  return entries.flatMap(({ name, chunk, function: compiled }) => (compiled ? [{ name, compiled, unit, chunk }] : []));
}

function givesOutput({ signature }: CompiledFunction): boolean {
  return outputsOf(signature).length > 0;
}

function unitOf(path: string): Unit {
  const { functions, skipped } = compileFile(path);
  const silent = functions
    .filter((compiled) => !compiled.fromLibrary && !givesOutput(compiled))
    .map(({ name, place }) => ({ name, place, reason: 'it has no result and no out parameter to compare' }));
  const unchecked = [...skipped, ...silent].map(({ name, reason, place }) => ({
    name,
    reason,
    place: formatPlace(place),
  }));
  return { path, functions, skipped: unchecked };
}

/** A name that several files define is told apart by its file, as in `water.glsl:noise`. */
function userCandidates(units: Unit[]): Candidate[] {
  const all = units.flatMap((unit) =>
    unit.functions
      .filter((compiled) => !compiled.fromLibrary && givesOutput(compiled))
      .map((compiled) => ({ compiled, unit })),
  );
  const uses = new Map<string, number>();
  for (const { compiled } of all) uses.set(compiled.name, (uses.get(compiled.name) ?? 0) + 1);
  return all.map(({ compiled, unit }) => ({
    name: uses.get(compiled.name) === 1 ? compiled.name : `${unit.path}:${compiled.name}`,
    compiled,
    unit,
  }));
}

function explain({ name, reason, place }: SkippedFunction): string {
  return printable(`${place}: ${name} cannot be checked: ${reason}`);
}

const NAMES_LISTED = 8;

function hint(wanted: string, candidates: Candidate[]): string {
  const names = candidates.map(({ name }) => name);
  const lowerCase = names.map((name) => name.toLowerCase());
  const nearest = closest(wanted.toLowerCase(), lowerCase);
  if (distance(wanted.toLowerCase(), nearest) <= nearest.length / 2)
    return `Did you mean ${names[lowerCase.indexOf(nearest)]}?`;
  const rest = names.length > NAMES_LISTED ? ` and ${names.length - NAMES_LISTED} more` : '';
  return `There are: ${names.slice(0, NAMES_LISTED).join(', ')}${rest}.`;
}

function select(candidates: Candidate[], only: readonly string[], skipped: SkippedFunction[]): Candidate[] {
  const isCalled = ({ name, compiled }: Candidate, wanted: string): boolean =>
    [name, compiled.name, compiled.glslName].includes(wanted);
  for (const wanted of only) {
    if (candidates.some((candidate) => isCalled(candidate, wanted))) continue;
    const unchecked = skipped.find(({ name }) => name === wanted);
    if (unchecked) throw new InputError(explain(unchecked));
    throw new InputError(printable(`--only: there is no function ${wanted}. ${hint(wanted, candidates)}`));
  }
  return candidates.filter((candidate) => only.length === 0 || only.some((wanted) => isCalled(candidate, wanted)));
}

/** What a function does, together with those that it calls. */
interface Survey {
  /** Statements in a call at most: Infinity with a loop. */
  steps: number;
  indexes: boolean;
}

/** Surveys the functions of a unit on demand. `surveys` ends up with just those that were reached. */
function surveyor(unit: Unit, surveys: Map<IrFunction, Survey>): (name: string) => Survey {
  const byName = new Map(unit.functions.map((compiled) => [compiled.name, compiled]));
  return function survey(name) {
    const { ir } = byName.get(name) as CompiledFunction;
    const known = surveys.get(ir);
    if (known) return known;
    const result: Survey = { steps: 0, indexes: false };
    visitStatements(ir.body, (statement) => {
      const callee = statement.kind === 'call' ? survey(statement.callee) : undefined;
      result.steps += statement.kind === 'loop' ? Infinity : 1 + (callee?.steps ?? 0);
      result.indexes ||= statement.kind === 'store' || Boolean(callee?.indexes);
      visitReads(statement, ({ kind }) => {
        result.indexes ||= kind === 'element' || kind === 'texel' || kind === 'textureSize';
      });
    });
    surveys.set(ir, result);
    return result;
  };
}

function planUnit(unit: Unit, candidates: Candidate[], index: number): [PlannedFunction[], PlannedModule] {
  const surveys = new Map<IrFunction, Survey>();
  const survey = surveyor(unit, surveys);
  const isUsers = unit.path !== undefined;
  const planned = candidates.map(({ name, compiled, chunk }): PlannedFunction => {
    const { glslName, signature, header } = compiled;
    const { steps, indexes } = survey(compiled.name);
    return {
      kernel: { name, glslName, signature, glsl: chunk ?? compiled.glsl() },
      source: isUsers ? 'user' : 'catalogue',
      family: header.tags.find((tag) => tag.name === 'family')?.text.split(' ')[0] || undefined,
      recommended: header.tags.some((tag) => tag.name === 'recommended'),
      contract: contractOf(compiled),
      metered: isUsers && steps > UNMETERED_STEPS,
      smallIntegers: indexes || steps === Infinity,
      module: index,
      name: compiled.name,
    };
  });
  const twins = isUsers ? emitTwins(unit.functions, { precision: 32, language: 'js' }) : undefined;
  return [planned, { functions: [...surveys.keys()], twins }];
}

/** Compiles what is to be checked. Throws an InputError for a fault in a file, a tag or a name. */
export function buildPlan(options: PlanOptions): Plan {
  const { scene, seed, api = 'webgl2', files = [], only = [], cases = DRAWN_CASES, flags = [] } = options;
  const paths = [...new Map(files.map((path) => [resolve(path), path])).values()];
  const userUnits = paths.map(unitOf);
  const skipped = userUnits.flatMap((unit) => unit.skipped);
  const candidates = paths.length > 0 ? userCandidates(userUnits) : catalogueCandidates();
  if (candidates.length === 0) {
    const headline = printable(`${paths.join(', ')}: there is no function to check.`);
    throw new InputError([headline, ...skipped.map(explain)].join('\n'));
  }
  const chosen = select(candidates, only, skipped);
  const units = [...new Set(chosen.map(({ unit }) => unit))].map((unit, index) => {
    const own = chosen.filter((candidate) => candidate.unit === unit);
    return planUnit(unit, own, index);
  });
  return {
    api,
    seed,
    functions: units.flatMap(([planned]) => planned),
    modules: units.map(([, module]) => module),
    skipped: only.length > 0 ? [] : skipped,
    scene,
    cases: { scene: SCENE_CASES, drawn: cases },
    command:
      `npx cullkit validate ${shellWords([...paths, ...flags, ...(cases > DRAWN_CASES ? ['--cases', String(cases)] : [])])}`.trim(),
  };
}
