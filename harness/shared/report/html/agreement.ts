import { formatBoundUsed, formatGap, formatIdentical, formatUndecided, formatWorstError } from '../format.js';
import type { ClassResult, FunctionResult, Report, SceneResult } from '../schema.js';
import { counted, formatCount } from '../text.js';
import { classVerdict, functionVerdict, type Status, toneOf, undecidedAdvice } from '../verdict.js';
import { percent } from './charts.js';
import { fold, html, type Markup } from './markup.js';

const WORST_FIRST: Status[] = ['fail', 'incomplete', 'pass'];

function meter(part: number, whole: number): Markup {
  return html`<svg class="meter" aria-hidden="true"><rect width="${percent(part, whole)}" height="100%"/></svg>`;
}

/** A phone leaves out a cell that has nothing to tell. */
function cell(label: string, text: string | Markup, isBlank = false): Markup {
  return html`<td data-label="${label}" class="${isBlank && 'blank'}">${text}</td>`;
}

function tableOf(titles: string[], rows: Markup[]): Markup {
  const heads = titles.map((title) => html`<th class="${title === 'Verdict' && 'left'}">${title}</th>`);
  return html`<div class="scroll"><table class="stacked"><thead><tr>${heads}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

const boundUsed = ({ worstError }: FunctionResult): number => Number(worstError?.ofBound ?? 0);

function functionRow(result: FunctionResult): Markup {
  const verdict = functionVerdict(result);
  const isExact = result.bitIdentical === result.cases;
  return html`<tr class="${toneOf(verdict)}">
    <th scope="row"><code>${result.name}</code></th>
    <td class="word left">${verdict.word}</td>
    ${cell('Cases', formatCount(result.cases))}
    ${cell('Mismatches', formatCount(result.mismatches), result.mismatches === 0)}
    ${cell('Undecided', formatUndecided(result), !result.undecided)}
    ${cell('Identical', formatIdentical(result))}
    ${cell('Worst gap', formatGap(result), isExact || !result.gap)}
    ${cell('Worst error', formatWorstError(result), isExact)}
    ${cell('Bound used', html`${formatBoundUsed(result)}${meter(boundUsed(result), 1)}`, boundUsed(result) === 0)}
  </tr>`;
}

function functionTable(results: FunctionResult[]): Markup {
  const counts = ['Cases', 'Mismatches', 'Undecided', 'Identical'];
  return tableOf(
    ['Function', 'Verdict', ...counts, 'Worst gap', 'Worst error', 'Bound used'],
    results.map(functionRow),
  );
}

export function functionSection(report: Report): Markup | undefined {
  if (report.functions.length === 0) return undefined;
  const advice = undecidedAdvice(report);
  const rank = (result: FunctionResult): number => WORST_FIRST.indexOf(toneOf(functionVerdict(result)));
  const sorted = [...report.functions].sort((a, b) => rank(a) - rank(b) || boundUsed(b) - boundUsed(a));
  const agreeing = sorted.filter((result) => functionVerdict(result).word === 'agrees');
  const others = sorted.filter((result) => !agreeing.includes(result));
  const legend = html`<p class="note">Worst first. An output agrees if it has the same bits as the CPU twin's, or lies within the
    error that the language allows for those inputs. A case is undecided if a comparison in it is so close that either
    branch is legal, or a result is undefined. The gap is the distance that was seen, in undecided cases too.</p>`;
  const summary = html`<span class="word pass">${counted(agreeing.length, 'function agrees', 'functions agree')}</span>`;
  return html`<h2 id="errors">Errors by function</h2>
    ${advice && html`<p class="warning">${advice}</p>`}
    ${others.length > 0 && html`<div class="card">${functionTable(others)}</div>${legend}`}
    ${agreeing.length > 0 && fold(summary, html`${functionTable(agreeing)}${others.length === 0 && legend}`)}`;
}

function classRow(result: ClassResult): Markup {
  const { name, cases, mismatches, undecided = 0 } = result;
  const { status, word } = classVerdict(result);
  return html`<tr class="${status}">
    <th scope="row"><code>${name}</code></th>
    <td class="word left">${word}</td>
    ${cell('Compared', formatCount(cases))}
    ${cell('Mismatches', formatCount(mismatches), mismatches === 0)}
    ${cell('Within rounding', formatCount(undecided), undecided === 0)}
  </tr>`;
}

/** Rows that are folded away, unless one of them did not pass. */
function foldUnlessFailed(subject: string, passed: boolean, body: Markup): Markup {
  const word = html`<span class="word ${passed ? 'pass' : 'fail'}">${passed ? 'agreed' : 'not agreed'}</span>`;
  return fold(html`${subject}: ${word}`, body, !passed);
}

export function classSection({ classes = [] }: Report): Markup | undefined {
  if (classes.length === 0) return undefined;
  const titles = ['Class', 'Verdict', 'Compared', 'Mismatches', 'Within rounding'];
  const passed = classes.every((result) => classVerdict(result).status === 'pass');
  return foldUnlessFailed(
    classes.map(({ name }) => name).join(' and '),
    passed,
    tableOf(titles, classes.map(classRow)),
  );
}

export function cameraSection({ cameras, objects, backend }: SceneResult): Markup | undefined {
  if (cameras.length === 0) return undefined;
  const rows = cameras.map(({ name, cpuKept, gpuKept, undecided, mismatches }) => {
    const agreement = undecided > 0 ? 'agrees' : 'same';
    return html`<tr class="${mismatches > 0 ? 'fail' : 'pass'}">
      <th scope="row">${name}</th>
      <td class="word left">${mismatches > 0 ? 'MISMATCH' : agreement}</td>
      ${cell('Mismatches', formatCount(mismatches), mismatches === 0)}
      ${cell('Within rounding', formatCount(undecided), undecided === 0)}
      ${cell('BoxSet keeps', formatCount(cpuKept))}
      ${cell('GPU keeps', html`${formatCount(gpuKept)}${meter(gpuKept, objects)}`)}
    </tr>`;
  });
  const titles = ['Camera', 'Verdict', 'Mismatches', 'Within rounding', 'BoxSet keeps', 'GPU keeps'];
  const note = html`<p class="note">Of ${counted(objects, 'object')}, culled by <code>BoxSet</code> on its ${backend} path and by the device.</p>`;
  const passed = cameras.every(({ mismatches }) => mismatches === 0);
  return foldUnlessFailed('What each camera keeps', passed, html`${tableOf(titles, rows)}${note}`);
}
