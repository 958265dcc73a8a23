import {
  describeApart,
  describeFailure,
  describeGuesses,
  describeMismatches,
  describeUndefined,
  formatAllowed,
  formatArgument,
  formatScalar,
  notesOf,
} from '../format.js';
import type { ClassResult, Failure, FunctionResult, Report } from '../schema.js';
import { counted } from '../text.js';
import { functionVerdict, toneOf } from '../verdict.js';
import { html, type Markup } from './markup.js';

function repeatCommand(repeat: string): Markup {
  return html`<small>To repeat it:</small><pre>${repeat}</pre>`;
}

function caseDetails(failure: Failure): Markup {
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
    ${repeatCommand(failure.repeat)}`;
}

function troubleCard(result: FunctionResult | ClassResult, body: Markup): Markup {
  const { name, mismatches, error } = result;
  return html`<section class="card padded marked ${mismatches > 0 ? 'fail' : 'incomplete'}">
    <h3>${name} <span class="word">${mismatches > 0 ? describeMismatches(result) : 'could not be checked'}</span></h3>
    ${error !== undefined && html`<pre>${error}</pre>`}
    ${body}
  </section>`;
}

function functionCard(result: FunctionResult): Markup {
  const [first, ...others] = (result.failures ?? []).map(caseDetails);
  const more = html`<details><summary>${counted(others.length, 'more case')}</summary><div class="padded">${others}</div></details>`;
  return troubleCard(result, html`${first}${others.length > 0 && more}`);
}

function classCard(result: ClassResult): Markup {
  const { failures = [], repeat } = result;
  return troubleCard(
    result,
    html`${failures.map((failure) => html`<p>${failure}</p>`)}${repeat && repeatCommand(repeat)}`,
  );
}

function gapCard(result: FunctionResult): Markup {
  const example = result.gap?.example;
  return html`<section class="card padded marked ${toneOf(functionVerdict(result))}">
    <h3>${result.name} <span class="word">${describeApart(result)}</span></h3>
    ${result.guessedRanges && html`<p>${describeGuesses(result)}</p>`}
    ${example && caseDetails(example)}
  </section>`;
}

function undefinedSection({ functions }: Report): Markup | undefined {
  const items = functions.flatMap((result) =>
    (result.undefinedOperations ?? []).map(
      (reached) => html`<p><code>${reached.place}</code> ${describeUndefined(reached, result)}</p>`,
    ),
  );
  if (items.length === 0) return undefined;
  return html`<h2>Undefined in GLSL</h2>
    <p class="note">Another GPU may give anything here, whatever this one gave.</p>
    <section class="card padded marked incomplete">${items}</section>`;
}

/** Mismatches and errors, wide gaps, undefined operations and notes. */
export function findingSections(report: Report): Markup {
  const { functions, classes = [] } = report;
  const isTroubled = ({ mismatches, error }: FunctionResult | ClassResult): boolean =>
    mismatches > 0 || error !== undefined;
  const troubles = [...classes.filter(isTroubled).map(classCard), ...functions.filter(isTroubled).map(functionCard)];
  const gaps = functions.filter((result) => functionVerdict(result).differs).map(gapCard);
  const notes = notesOf(report).map(({ place, message }) => html`<p><code>${place}</code> ${message}</p>`);
  return html`${troubles.length > 0 && html`<h2>What went wrong</h2>${troubles}`}
    ${gaps.length > 0 && html`<h2>Legal, but far apart</h2>${gaps}`}
    ${undefinedSection(report)}
    ${notes.length > 0 && html`<h2>Notes</h2><section class="card padded">${notes}</section>`}`;
}
