import {
  type CheckResult,
  checkVerdict,
  describeRanges,
  detailsOf,
  type Finding,
  type Remark,
  whereIs,
} from '../../../shared/check/findings.js';
import { printable } from '../../../shared/report/text.js';
import { joinSections, paint, paragraph, type Screen, type Tone, verdictLine } from './layout.js';

/** How much of a long line is shown on either side of the column. */
const REACH = 100;

/** One line however long, as editors and `grep` expect. */
function headline(remark: Remark, label: string, tone: Tone, screen: Screen): string {
  const message = printable(remark.message.replace(/\s*\n\s*/g, ' '));
  return `${paint(`${whereIs(remark)}:`, 'strong', screen)} ${paint(`${label}:`, tone, screen)} ${message}`;
}

function findingLines(finding: Finding, screen: Screen): string[] {
  const { source, column, kind } = finding;
  const [before, after] = [
    source.slice(Math.max(column - 1 - REACH, 0), column - 1),
    source.slice(column - 1, column + REACH),
  ].map((part) => printable(part.replaceAll('\t', '    ')));
  return [
    headline(finding, kind, 'fail', screen),
    `  ${before}${after}`,
    `  ${' '.repeat(before.length)}${paint('^', 'fail', screen)}`,
    ...detailsOf(finding).flatMap((sentence) => paragraph(sentence, undefined, screen, '  ')),
  ];
}

export function checkText(result: CheckResult, screen: Screen): string {
  const { findings, notes, unchecked, shaders } = result;
  const clean = shaders.filter(({ isClean }) => isClean);
  const caveats = clean.flatMap(({ file, usesMediump, assumed }) => {
    const sentences = [
      !usesMediump && 'All of its arithmetic is highp.',
      assumed.length > 0 && `Assumed: ${describeRanges(assumed)}.`,
    ];
    return paragraph([`${file}: no findings.`, ...sentences.filter(Boolean)].join(' '), 'faint', screen);
  });
  return joinSections([
    ...findings.map((finding) => findingLines(finding, screen)),
    notes.map((note) => headline(note, 'note', 'faint', screen)),
    unchecked.map((remark) => headline(remark, 'not checked', 'incomplete', screen)),
    caveats,
    [verdictLine(checkVerdict(result), screen)],
  ]);
}

const percentEncoded = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);

function annotation(
  level: string,
  title: string,
  { file, line, column, message }: Remark,
  more: string[] = [],
): string {
  const properties = Object.entries({ file, line, col: column, title: `cullkit: ${title}` })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${percentEncoded(printable(String(value)), /[%:,]/g)}`);
  return `::${level} ${properties.join(',')}::${percentEncoded([message, ...more].map(printable).join('\n'), /[%\n]/g)}\n`;
}

/** The text with the workflow commands that mark each line in GitHub Actions. Nothing in a shader can pose as one. */
export function withAnnotations(text: string, { findings, unchecked }: CheckResult): string {
  return [
    text.replace(/^(\s*:)(?=:)|#(?=#\[)/gm, '$& '),
    ...findings.map((finding) => annotation('error', finding.kind, finding, detailsOf(finding))),
    ...unchecked.map((remark) => annotation('warning', 'not checked', remark)),
  ].join('');
}
