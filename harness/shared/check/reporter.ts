import { groupBy } from '../../../codegen/backends/groupBy.js';
import { variableOf } from '../../../codegen/ir/leaves.js';
import type { Declaration, Program } from '../../../codegen/ir/program.js';
import { type AssumedRange, type Finding, type Fix, mergeResults, type Remark } from './findings.js';
import type { Observation } from './observation.js';
import type { Subject } from './subject.js';

const LINES_LISTED = 8;

function listed(words: string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} and ${words.at(-1)}`;
}

function parsePlace(place: string): Pick<Finding, 'file' | 'line' | 'column'> {
  const [, file, line, column] = /^(.*):(\d+):(\d+)$/s.exec(place) ?? [];
  return { file, line: Number(line), column: Number(column) };
}

/** Turns what the searches observe in one program into findings and notes, each of them once. */
export class Reporter {
  readonly result = mergeResults([]);
  private readonly lines = new Map<string, string[]>();
  private readonly reported = new Set<string>();

  constructor(
    private readonly program: Program,
    private readonly file: string,
  ) {
    const tokens = program.functions.flatMap(({ symbol }) => symbol.declarations.flatMap((each) => each.tokens));
    const positions = [...tokens, ...program.declarations.map(({ at }) => at)];
    // A host or glslify may have cut a file into pieces.
    for (const { path, text, linesAbove = 0 } of new Set(positions.map(({ source }) => source))) {
      const lines = this.lines.get(path) ?? [];
      for (const [i, line] of text.split(/\r\n?|\n/).entries()) lines[linesAbove + i] ||= line;
      this.lines.set(path, lines);
    }
  }

  textOf(file: string): string {
    return this.lines.get(file)?.join('\n') ?? '';
  }

  add({ place, message, evidence }: Observation, subject: Subject, assumed: AssumedRange[]): void {
    const at = parsePlace(place);
    const isRounding = evidence && evidence.kind !== 'undefined';
    const onLine = `${at.file}:${at.line} ${evidence?.kind} ${isRounding || message.split('.')[0]}`;
    // A line has one remark of each sort, and a place that is undefined for one reason has no second.
    if (this.reported.has(onLine) || (!isRounding && this.reported.has(place))) return;
    this.reported.add(onLine);
    if (!evidence) {
      this.result.notes.push({ ...at, message });
      return;
    }
    if (evidence.kind === 'undefined') this.reported.add(place);
    const { kind, sample, changed, highp } = evidence;
    const values = sample.at(0, 0).map((value, slot) => ({ value, ...subject.inputs[slot] }));
    const inputs = [...groupBy(values, variableOf)].map(([name, leaves]) => {
      const numbers = leaves.map(({ value, scalar }) => (scalar === 'float' ? Math.fround(value) : value));
      return [name, numbers.length === 1 ? numbers[0] : numbers];
    });
    const finding: Finding = {
      ...at,
      kind,
      message,
      source: this.lines.get(at.file)?.[at.line - 1] ?? '',
      function: subject.compiled.glslName,
      inputs: Object.fromEntries(inputs),
      changed,
      assumed,
      ...(highp && { fix: this.fixOf(highp) }),
    };
    this.result[this.isSilenced(finding) ? 'silenced' : 'findings'].push(finding);
  }

  /** @param place Nothing, for the whole file. */
  uncheckable(place: string | undefined, message: string): void {
    this.result.unchecked.push({ ...(place ? parsePlace(place) : { file: this.file }), message });
  }

  /** Notes the lines with operations that no sample reached. */
  unreached(places: Iterable<string>): void {
    for (const [file, all] of groupBy([...places].map(parsePlace), (place) => place.file)) {
      const numbers = [...new Set(all.sort((a, b) => a.line - b.line).map(({ line }) => String(line)))];
      const more = numbers.length > LINES_LISTED ? [`${numbers.length - LINES_LISTED} more`] : [];
      const lines = `${numbers.length > 1 ? 'lines' : 'line'} ${listed([...numbers.slice(0, LINES_LISTED), ...more])}`;
      const note: Remark = {
        ...all[0],
        file,
        message: `No input that was tried reaches code on ${lines}, so that code was not checked.`,
      };
      if (!this.reported.has(note.message + file)) this.result.notes.push(note);
      this.reported.add(note.message + file);
    }
  }

  /** By a comment at the end of its line, or alone on the line above. */
  private isSilenced({ file, line, kind, source }: Finding): boolean {
    const above = this.lines.get(file)?.[line - 2] ?? '';
    const comment = new RegExp(
      `(//|/\\*).*\\bcullkit-ignore(?:[ ,]+(?:overflow|precision|undefined))*?[ ,]+${kind}\\b`,
    );
    return comment.test(source) || (/^\s*(\/\/|\/\*.*\*\/\s*$)/.test(above) && comment.test(above));
  }

  private fixOf(declarations: Declaration[]): Fix {
    const namesakes = groupBy(this.program.declarations, ({ name }) => name);
    const names = declarations.map(({ name, kind, place }) => {
      const where = namesakes.get(name)?.length === 1 ? '' : ` (line ${place.line})`;
      return `${name.startsWith('gl_') ? 'a copy of ' : kind === 'result' ? 'the result of ' : ''}${name}${where}`;
    });
    const highp = declarations.map(({ name, place: { path, line, column } }) => ({ name, file: path, line, column }));
    return { message: `Making ${listed(names)} highp mends it.`, highp };
  }
}
