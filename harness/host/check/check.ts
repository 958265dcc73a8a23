import { checkRanges, type RangeContext } from '../../../codegen/ir/ranges.js';
import { compileFile } from '../../../codegen/lower/compile.js';
import { GlslError, InputError } from '../../../codegen/source/errors.js';
import { checkProgram } from '../../shared/check/checkProgram.js';
import { type CheckResult, mergeResults } from '../../shared/check/findings.js';
import { recordedInputs } from '../../shared/check/recordedInputs.js';
import type { Subject } from '../../shared/check/subject.js';
import type { RecordedProgram, Recording } from '../../shared/recording.js';
import { recordPage } from '../record/recordPage.js';
import { withoutSecrets } from '../routes/address.js';
import type { BrowserChoice } from '../routes/launch/choice.js';

/** What to check: files, or a page. */
export interface CheckOptions extends RangeContext, BrowserChoice {
  /** Vertex shaders, fragment shaders and libraries of functions. */
  files?: string[];
  /** The text of a shader. The one path in `files` then only names it. */
  source?: string;
  /** A running app, to open in a browser. Every program that it draws with is checked, on the values that it uses. */
  url?: string;
  /** How long to watch the page, once it draws. */
  seconds?: number;
  /** Also draw each fragment shader as a desktop and a phone would. */
  pictures?: boolean;
}

/** A fault in one shader is listed, so that the others are still checked. */
function attempt<Result>(file: string, work: () => Result): Result | Pick<CheckResult, 'unchecked'> {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!(error instanceof GlslError)) return { unchecked: [{ file, message: error.message }] };
    const { path, line, column } = error.place;
    return { unchecked: [{ file: path, line, column, message: error.reason }] };
  }
}

function checkFiles(files: string[], options: CheckOptions): CheckResult {
  const compiled = files.map((file) => attempt(file, () => compileFile(file, options)));
  const programs = compiled.filter((each) => 'functions' in each);
  if (programs.length === files.length)
    checkRanges(
      programs.flatMap(({ functions }) => functions),
      options,
    );
  return mergeResults(
    compiled.map((each, i) =>
      'functions' in each ? attempt(files[i], () => checkProgram(each, options, files[i])) : each,
    ),
  );
}

function checkRecorded(recorded: RecordedProgram, title: string, { pictures }: CheckOptions): CheckResult {
  let vertexShader: Subject | undefined;
  const results = (['vertex', 'fragment'] as const).map((stage) => {
    const file = `${title} (${stage} shader)`;
    return attempt(file, () => {
      if (stage === 'fragment' && !vertexShader)
        throw new InputError('Its vertex shader could not be run, so its varyings are unknown.');
      const program = compileFile(file, { source: recorded[stage], stage });
      return checkProgram(program, { pictures }, file, (subject) => {
        const inputs = recordedInputs(subject, recorded, vertexShader);
        vertexShader ??= subject;
        return inputs;
      });
    });
  });
  const result = mergeResults(results);
  const { findings, silenced, notes, unchecked, shaders } = result;
  for (const each of recorded.name ? [findings, silenced, notes, unchecked, shaders].flat() : [])
    each.material = recorded.name;
  return result;
}

function checkRecording({ programs, unseen }: Recording, url: string, options: CheckOptions): CheckResult {
  const results = programs.map((recorded, i) => {
    const isUnique = programs.filter(({ name }) => name === recorded.name).length === 1;
    const title = recorded.name && isUnique ? recorded.name : `${recorded.name ?? 'program'} ${i + 1}`;
    return checkRecorded(recorded, title, options);
  });
  return mergeResults([...results, { unchecked: unseen.map((message) => ({ file: url, message })) }]);
}

/**
 * Runs shaders as a phone with 16-bit `mediump` would, and names the lines that break. Files need no browser.
 * A shader is clean if `findings` and `unchecked` are both empty: a file that does not compile is listed in `unchecked`.
 * Rejects if the options are bad, or if a page does not load or draws nothing.
 */
export async function check(options: CheckOptions): Promise<CheckResult> {
  const { url, source, files = source === undefined ? [] : ['shader'] } = options;
  if (!Array.isArray(files)) throw new InputError('files must be a list of paths.');
  if ((url === undefined) === (files.length === 0))
    throw new InputError('Give either the files to check, or --url and the address of a running app.');
  if (source !== undefined && files.length > 1)
    throw new InputError('source is the text of one shader, so files must name one.');
  if (url === undefined) return checkFiles([...new Set(files)], options);
  return checkRecording(await recordPage(url, options), withoutSecrets(url), options);
}
