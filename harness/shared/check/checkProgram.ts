import { LimitError } from '../../../codegen/backends/bounds/interpreter.js';
import type { Program } from '../../../codegen/ir/program.js';
import type { RangeContext } from '../../../codegen/ir/ranges.js';
import { formatPlace } from '../../../codegen/source/errors.js';
import { formatCount } from '../report/text.js';
import { Desktop, MOST_STEPS } from './desktop.js';
import { type CheckedShader, type CheckResult, mergeResults } from './findings.js';
import type { Observation } from './observation.js';
import { picturesOf } from './pictures.js';
import { rangedInputs } from './rangedInputs.js';
import { Reporter } from './reporter.js';
import { findRounding } from './rounding.js';
import type { Inputs } from './samples.js';
import { findSplitQuads } from './splitQuads.js';
import { Subject } from './subject.js';
import { Survey } from './survey.js';
import { findUndefined } from './undefinedResults.js';

export interface ProgramOptions extends RangeContext {
  /** Also draw a fragment shader on a desktop and on a phone, and keep the shader's text. */
  pictures?: boolean;
}

/**
 * A function gets the most samples unless they pass the steps. A slower one still gets enough, unless they pass the
 * utmost steps. Steps are counted, not seconds, so that every machine gives the same result.
 */
const SAMPLES = { most: 2048, steps: 400_000, enough: 96, utmostSteps: 3_000_000 };

/** Checks one function on some inputs, and tells the reporter. */
function checkFunction(subject: Subject, inputs: Inputs, reporter: Reporter, draws = false): Partial<CheckedShader> {
  const frames = Array.from({ length: inputs.frameCount }, (_, index) => inputs.frame(index));
  const survey = new Survey(subject, new Desktop(subject), frames);
  try {
    survey.grow((rounds) => {
      const { samples, steps } = survey;
      return (
        rounds * frames.length < SAMPLES.most &&
        steps < (samples < SAMPLES.enough ? SAMPLES.utmostSteps : SAMPLES.steps)
      );
    });
    const found: Observation[] = [
      ...findSplitQuads(survey),
      ...findUndefined(survey, inputs),
      ...findRounding(survey, inputs),
    ];
    for (const observation of found) reporter.add(observation, subject, inputs.assumed);
    if (survey.samples < SAMPLES.enough && survey.steps >= SAMPLES.utmostSteps) {
      const message = `It takes so long to run that only ${survey.samples} samples were tried. A fault in a small part may be missed.`;
      reporter.add({ place: formatPlace(subject.compiled.place), message }, subject, []);
    }
    if (survey.samples > 0) reporter.unreached(survey.desktop.unreached);
    const shown = found.find(({ evidence }) => evidence)?.evidence?.sample.textures;
    const frame = Math.max(
      frames.findIndex((each) => each.sample(0)?.textures === shown),
      0,
    );
    return {
      samples: survey.samples,
      pictures: draws && subject.stage === 'fragment' ? picturesOf(survey, frame) : undefined,
    };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    const cause = `A loop did not end within ${formatCount(MOST_STEPS)} steps, so ${subject.compiled.glslName} was not checked.`;
    const advice = inputs.assumed.length > 0 ? ' If it depends on an input, give that a range.' : '';
    reporter.uncheckable(error.place ?? formatPlace(subject.compiled.place), cause + advice);
    return {};
  }
}

/** A shader's entry point, or else every function of a library. Those that cannot be run are reported. */
function subjectsOf(program: Program, reporter: Reporter): Subject[] {
  const hasMain = [...program.functions, ...program.skipped].some(({ name }) => name === 'main');
  const isWanted = ({ name }: { name: string }): boolean => !hasMain || name === 'main';
  for (const { name, reason, place } of program.skipped.filter(isWanted)) {
    reporter.uncheckable(formatPlace(place), `${name} was not checked: ${reason}.`);
  }
  const stage = hasMain ? program.stage : 'library';
  const functions = program.functions.filter((each) => isWanted(each) && !each.fromLibrary);
  if (functions.length + program.skipped.length === 0) reporter.uncheckable(undefined, 'It has no function to check.');
  return functions.map((compiled) => new Subject(program, compiled, stage));
}

/**
 * Runs a shader or a library as a phone with 16-bit `mediump` would, and names the lines that break.
 * It needs neither Node nor a page. Throws an InputError at a `@range` tag that makes no sense.
 * @param file What to call the shader as a whole.
 */
export function checkProgram(
  program: Program,
  options: ProgramOptions = {},
  file = program.functions.at(-1)?.place.path ?? 'shader',
  inputsOf = (subject: Subject): Inputs => rangedInputs(subject, options),
): CheckResult {
  const reporter = new Reporter(program, file);
  const subjects = subjectsOf(program, reporter);
  const checked = subjects.map((subject) => {
    const inputs = inputsOf(subject);
    return { assumed: inputs.assumed, ...checkFunction(subject, inputs, reporter, options.pictures) };
  });
  reporter.result.findings.sort((a, b) => a.file.localeCompare(b.file, 'en') || a.line - b.line);
  const samples = checked.reduce((sum, each) => sum + (each.samples ?? 0), 0);
  if (samples === 0 && reporter.result.unchecked.length === 0) {
    reporter.uncheckable(undefined, 'None of what it draws was found on the screen, so it was not checked.');
  }
  if (samples === 0) return mergeResults([reporter.result]);
  const shader: CheckedShader = {
    file,
    stage: subjects[0].stage,
    isClean: reporter.result.findings.length + reporter.result.unchecked.length === 0,
    samples,
    usesMediump: subjects.some(({ operations }) =>
      operations.some(({ name, precision }) => precision && name !== 'narrow'),
    ),
    assumed: [...new Map(checked.flatMap(({ assumed }) => assumed).map((range) => [range.name, range])).values()],
    ...(options.pictures && { text: reporter.textOf(file), pictures: checked[0].pictures }),
  };
  return mergeResults([reporter.result, { shaders: [shader] }]);
}
