import { compileText } from '../../../../codegen/lower/program.js';
import { checkProgram, type ProgramOptions } from '../../../../harness/shared/check/checkProgram.js';
import type { Finding } from '../../../../harness/shared/check/findings.js';

export function checkText(text: string, options: ProgramOptions = {}, path = 'a.frag') {
  return checkProgram(compileText({ path, text }, options), options);
}

export const placesOf = (findings: Finding[]) => findings.map(({ line, kind }) => `${line} ${kind}`).sort();

/** The text as a user would mend it: each named declaration gets `highp`, and a built-in input a `highp` copy. */
export function mended(text: string, findings: Finding[]) {
  const lines = text.split('\n');
  const raised = findings.flatMap(({ fix }) => fix?.highp ?? []).sort((a, b) => b.column - a.column);
  const copied = raised.filter(({ name }) => name.startsWith('gl_'));
  for (const { line, column } of raised.filter((each) => !copied.includes(each))) {
    const [before, after] = [lines[line - 1].slice(0, column - 1), lines[line - 1].slice(column - 1)];
    lines[line - 1] = before.replace(/(?:(?:low|medium)p )?(\w+ )$/, 'highp $1') + after;
  }
  if (copied.length === 0) return lines.join('\n');
  return lines
    .join('\n')
    .replaceAll('gl_FragCoord', 'pixel')
    .replace('void main() {', '$& highp vec4 pixel = gl_FragCoord;');
}
