import {
  describeFailure,
  describeMismatches,
  factsOf,
  formatAllowed,
  formatArgument,
  formatBoundUsed,
  formatIdentical,
  formatScalar,
  formatUndecided,
  formatWorstError,
} from '../format.js';
import type { Failure, FunctionResult, Report, SceneResult } from '../schema.js';
import { counted, formatCount } from '../text.js';
import { functionVerdict, type Status, undecidedAdvice, verdictOf } from '../verdict.js';
import { percent, timingSection } from './charts.js';
import { html, type Markup, page } from './markup.js';

const WORST_FIRST: Status[] = ['fail', 'incomplete', 'pass'];

function meter(part: number, whole: number): Markup {
  return html`<svg class="meter" aria-hidden="true"><rect width="${percent(part, whole)}" height="100%"/></svg>`;
}

function failureDetails(failure: Failure): Markup {
  const inputs = failure.inputs.map(
    (input) => html`<dt><code>${input.name}</code></dt><dd><code>${formatArgument(input)}</code></dd>`,
  );
  const outputs = failure.outputs.map(
    (output) => html`<tr class="${output.ok ? 'pass' : 'fail'}">
      <th scope="row"><code>${output.name}</code></th>
      <td data-label="GPU">${formatScalar(output.gpu)}</td>
      <td data-label="CPU">${formatScalar(output.cpu)}</td>
      <td data-label="Allowed">${formatAllowed(output)}</td>
      <td class="word">${output.ok ? 'allowed' : 'not allowed'}</td>
    </tr>`,
  );
  return html`<small>Input: ${describeFailure(failure)}</small>
    <dl>${inputs}</dl>
    <div class="scroll"><table class="stacked">
      <thead><tr><th>Output</th><th>GPU</th><th>CPU</th><th>Allowed</th><th>Verdict</th></tr></thead>
      <tbody>${outputs}</tbody>
    </table></div>
    <small>To repeat it:</small>
    <pre>${failure.repeat}</pre>`;
}

function troubleCard(result: FunctionResult): Markup {
  const { name, mismatches, failures = [], error } = result;
  const [first, ...others] = failures.map(failureDetails);
  return html`<section class="card padded marked ${functionVerdict(result).status}">
    <h3>${name} <span class="word">${mismatches > 0 ? describeMismatches(result) : 'could not be checked'}</span></h3>
    ${error !== undefined && html`<pre>${error}</pre>`}
    ${first}
    ${others.length > 0 && html`<details><summary>${counted(others.length, 'more case')}</summary><div class="padded">${others}</div></details>`}
  </section>`;
}

function boundUsed({ worstError }: FunctionResult): number {
  return Number(worstError?.ofBound ?? 0);
}

function boundCell(result: FunctionResult): Markup {
  const share = boundUsed(result);
  return html`<td data-label="Bound used" class="${share === 0 && 'blank'}">${formatBoundUsed(result)}${meter(share, 1)}</td>`;
}

function functionRow(result: FunctionResult): Markup {
  const { status, word } = functionVerdict(result);
  const isExact = result.bitIdentical === result.cases;
  return html`<tr class="${status}">
    <th scope="row"><code>${result.name}</code></th>
    <td class="word left">${word}</td>
    <td data-label="Cases">${formatCount(result.cases)}</td>
    <td data-label="Mismatches" class="${result.mismatches === 0 && 'blank'}">${formatCount(result.mismatches)}</td>
    <td data-label="Undecided" class="${!result.undecided && 'blank'}">${formatUndecided(result)}</td>
    <td data-label="Identical">${formatIdentical(result)}</td>
    <td data-label="Worst error" class="${isExact && 'blank'}">${formatWorstError(result)}</td>
    ${boundCell(result)}
  </tr>`;
}

function agreementSection(report: Report): Markup | undefined {
  const { functions } = report;
  const advice = undecidedAdvice(report);
  if (functions.length === 0) return undefined;
  const rank = (result: FunctionResult): number => WORST_FIRST.indexOf(functionVerdict(result).status);
  const sorted = [...functions].sort((a, b) => rank(a) - rank(b) || boundUsed(b) - boundUsed(a));
  const troubled = sorted.filter(({ mismatches, error }) => mismatches > 0 || error !== undefined);
  return html`${troubled.length > 0 && html`<h2>What went wrong</h2>${troubled.map(troubleCard)}`}
    <h2 id="errors">Errors by function</h2>
    <p class="note">Worst first. An output agrees if it has the same bits as the CPU twin's, or lies within the error that GLSL ES 3.00
    allows for those inputs. A case is undecided if a comparison in it is so close that either branch is legal.</p>
    ${advice && html`<p class="warning">${advice}</p>`}
    <div class="card scroll"><table class="stacked">
      <thead><tr>
        <th>Function</th><th class="left">Verdict</th><th>Cases</th><th>Mismatches</th><th>Undecided</th>
        <th>Bit-identical</th><th>Worst error</th><th>Share of the bound used</th>
      </tr></thead>
      <tbody>${sorted.map(functionRow)}</tbody>
    </table></div>`;
}

function skippedSection({ skipped = [] }: Report): Markup | undefined {
  if (skipped.length === 0) return undefined;
  const items = skipped.map(
    ({ name, reason, place }) => html`<dt><code>${name}</code></dt><dd>${reason} <small>${place}</small></dd>`,
  );
  return html`<h2 id="skipped">Skipped</h2><div class="card padded"><dl>${items}</dl></div>`;
}

function cameraSection({ cameras, objects, backend }: SceneResult): Markup | undefined {
  if (cameras.length === 0) return undefined;
  const rows = cameras.map(({ name, cpuKept, gpuKept, undecided, mismatches }) => {
    const agreement = undecided > 0 ? 'agrees' : 'same';
    return html`<tr class="${mismatches > 0 ? 'fail' : 'pass'}">
      <th scope="row">${name}</th>
      <td class="word left">${mismatches > 0 ? 'MISMATCH' : agreement}</td>
      <td data-label="Mismatches" class="${mismatches === 0 && 'blank'}">${formatCount(mismatches)}</td>
      <td data-label="Within rounding" class="${undecided === 0 && 'blank'}">${formatCount(undecided)}</td>
      <td data-label="BoxSet keeps">${formatCount(cpuKept)}</td>
      <td data-label="GPU keeps">${formatCount(gpuKept)}${meter(gpuKept, objects)}</td>
    </tr>`;
  });
  return html`<h2 id="cameras">What each camera keeps</h2>
    <p class="note">Of ${counted(objects, 'object')}, culled by <code>BoxSet</code> on its ${backend} path and by the device.</p>
    <div class="card scroll"><table class="stacked">
      <thead><tr>
        <th>Camera</th><th class="left">Verdict</th><th>Mismatches</th><th>Within rounding</th><th>BoxSet keeps</th><th>GPU keeps</th>
      </tr></thead>
      <tbody>${rows}</tbody>
    </table></div>`;
}

function footer({ cullkitVersion, startedAt, seconds, device }: Report): Markup {
  const when = startedAt?.replace(/T(\d\d:\d\d):[\d.]+Z$/, ' $1 UTC');
  const run = [`cullkit ${cullkitVersion ?? ''}`.trim(), when, seconds !== undefined && `${seconds.toFixed(1)} s`];
  const lines = [
    run.filter(Boolean).join(' · '),
    [device.vendor, device.version].filter(Boolean).join(' · '),
    device.userAgent,
  ];
  return html`<footer>${lines.map((line) => line && html`<p>${line}</p>`)}</footer>`;
}

/** A report as one page that works offline: the verdict, the errors of each function, and the timings. */
export function reportHtml(report: Report): string {
  const facts = factsOf(report).map(([label, value]) => html`<dt>${label}</dt><dd>${value}</dd>`);
  const notes = (report.scene?.notes ?? []).map((note) => html`<p class="note">${note}</p>`);
  const sections = Object.entries({
    Errors: agreementSection(report),
    Skipped: skippedSection(report),
    Timings: timingSection(report),
    Cameras: report.scene && cameraSection(report.scene),
  }).filter(([, section]) => section);
  const links = sections.map(([title]) => html`<a href="#${title.toLowerCase()}">${title}</a>`);
  return page('report', verdictOf(report), [
    html`<div class="card padded"><dl>${facts}</dl>${notes}${links.length > 1 && html`<nav>${links}</nav>`}</div>`,
    sections.map(([, section]) => section),
    footer(report),
  ]);
}
