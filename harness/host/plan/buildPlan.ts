import { resolve } from 'node:path';
import { quadSignature } from '../../../codegen/backends/bounds/quads.js';
import { emitTwins } from '../../../codegen/backends/twins/index.js';
import { checkRanges, type RangeContext } from '../../../codegen/ir/ranges.js';
import { InputError } from '../../../codegen/source/errors.js';
import { flagsOf, type ReadOptions } from '../../../codegen/source/shaderContext.js';
import { shellWords } from '../../shared/command.js';
import type { Api } from '../../shared/gpu.js';
import { GPU_CLASSES } from '../../shared/gpuClasses.js';
import type { Plan, PlannedFunction, PlannedModule } from '../../shared/plan.js';
import { printable } from '../../shared/report/text.js';
import type { Scene } from '../../shared/scene.js';
import { type Candidate, findCandidates, type Unit } from './candidates.js';
import { contractOf } from './contract.js';
import { explainSkipped, select } from './select.js';
import { stagesOf } from './stages.js';
import { Surveyor } from './survey.js';

export interface PlanOptions {
  scene: Scene;
  seed: number;
  api?: Api;
  /** The user's GLSL files. With none, the plan is for the catalogue. */
  files?: readonly string[];
  /** With `source`, the one file is only a name for that text. */
  context?: RangeContext & Pick<ReadOptions, 'source'>;
  /** Names of functions. An overloaded name stands for all its overloads. */
  only?: readonly string[];
  /** Random and boundary cases for each function. */
  cases?: number;
  /** False for a run that only times, and so has no use for the classes of `cullkit/gpu`. */
  agreement?: boolean;
  /** What else the command that repeats a failure needs, such as `['--scene', path]`. */
  flags?: readonly string[];
}

const DRAWN_CASES = 2000;
const SCENE_CASES = 40_000;
/** Statements in a call with no loop. Up to here, thousands of calls are quick. */
const UNMETERED_STEPS = 5000;

function planUnit(
  unit: Unit,
  candidates: Candidate[],
  index: number,
  context: RangeContext,
): [PlannedFunction[], PlannedModule] {
  const surveyor = new Surveyor();
  const isUsers = unit.path !== undefined;
  const planned = candidates.map(({ name, compiled, chunk, wgsl }): PlannedFunction => {
    const { glslName, header, ir } = compiled;
    const { steps, traits } = surveyor.survey(compiled);
    const isEntry = glslName === 'main' || glslName === 'mainImage';
    const inQuads = glslName === 'main' && traits.has('derives');
    const signatures = inQuads
      ? { signature: quadSignature(ir.signature), pixel: ir.signature }
      : { signature: ir.signature };
    const filters = traits.has('filters');
    return {
      kernel: { name, glslName, ...signatures, glsl: chunk ?? compiled.glsl(), isChunk: !isUsers, wgsl },
      source: isUsers ? 'user' : 'catalogue',
      family: header.tags.find((tag) => tag.name === 'family')?.text.split(' ')[0] || undefined,
      recommended: header.tags.some((tag) => tag.name === 'recommended'),
      contract: contractOf(compiled, filters, context),
      stages: wgsl ? undefined : stagesOf(compiled, unit.stage, filters),
      metered: inQuads || (isUsers && steps > UNMETERED_STEPS),
      smallIntegers: traits.has('indexes') || steps === Infinity,
      reducedPrecision: traits.has('reduces'),
      mayBeUndefined: inQuads || traits.has('mayBeUndefined'),
      inFragmentShader: unit.stage === 'fragment' ? (isEntry ? 'entry' : 'helper') : undefined,
      module: index,
      name: compiled.name,
    };
  });
  const twins = isUsers ? emitTwins(unit.functions, { precision: 32, language: 'js' }) : undefined;
  return [planned, { functions: surveyor.reached, twins }];
}

/** Compiles what is to be checked. Throws an InputError for a fault in a file, a tag or a name. */
export function buildPlan(options: PlanOptions): Plan {
  const { scene, seed, api = 'webgl2', files = [], context = {}, only = [], cases = DRAWN_CASES } = options;
  const paths = [...new Map(files.map((path) => [resolve(path), path])).values()];
  const found = findCandidates(paths, context, api);
  if (found.candidates.length === 0) {
    const headline = printable(`${paths.join(', ')}: there is no function to check.`);
    throw new InputError([headline, ...found.skipped.map(explainSkipped)].join('\n'));
  }
  checkRanges(
    found.candidates.map(({ compiled }) => compiled),
    context,
  );
  const classes = paths.length === 0 && api === 'webgl2' && options.agreement !== false ? GPU_CLASSES : [];
  const chosen = select(found, only, classes);
  const units = [...new Set(chosen.map(({ unit }) => unit))].map((unit, index) => {
    const own = chosen.filter((candidate) => candidate.unit === unit);
    return planUnit(unit, own, index, context);
  });
  const shell = process.platform === 'win32' ? 'windows' : 'posix';
  const words = [
    ...paths,
    ...flagsOf(context),
    ...Object.entries(context.ranges ?? {}).flatMap(([name, ends]) => ['--range', `${name}=${ends.join(':')}`]),
    ...(api === 'webgl2' ? [] : ['--api', api]),
    ...(options.flags ?? []),
    ...(cases > DRAWN_CASES ? ['--cases', String(cases)] : []),
  ];
  return {
    api,
    seed,
    functions: units.flatMap(([planned]) => planned),
    modules: units.map(([, module]) => module),
    classes: classes.filter((name) => only.length === 0 || only.includes(name)),
    skipped: only.length > 0 ? [] : found.skipped,
    scene,
    cases: { scene: SCENE_CASES, drawn: cases },
    command: `npx cullkit validate ${shellWords(words, shell)}`.trim(),
    shell,
  };
}
