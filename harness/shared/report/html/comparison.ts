import type { Column, Comparison, MatrixCell } from '../comparison.js';
import { describeFallback, describeMethod, factsOf, isLeading } from '../format.js';
import { headingOf } from '../rows.js';
import { shorten } from '../text.js';
import { toneOf } from '../verdict.js';
import { html, type Markup, page, wrappable } from './markup.js';

const LABEL_LENGTH = 32;

function badge({ letter, verdict }: Column): Markup {
  return html`<span class="letter ${toneOf(verdict)}">${letter}</span>`;
}

function deviceCard(column: Column): Markup {
  const { source, report, verdict } = column;
  const clock = describeMethod(report, 'gpu');
  const isNamed = report.device.name !== undefined && report.device.name !== source;
  const facts = [
    ...(isNamed ? [['File', source]] : []),
    ...factsOf(report).filter(([label]) => label !== 'Device'),
    ...(clock ? [['Clock', clock]] : []),
  ];
  return html`<section class="card padded marked ${toneOf(verdict)}">
    <h3 class="device">${badge(column)}<span>${report.device.name ?? source}</span></h3>
    <p><span class="word">${verdict.headline}.</span> ${verdict.detail} ${describeFallback(report.device)}</p>
    <small><dl>${facts.map(([label, value]) => html`<dt>${label}</dt><dd>${value}</dd>`)}</dl></small>
  </section>`;
}

/** The name that the user gave, to the device or the file, or else the GPU's: generated file names are long. */
function labelOf({ source, report: { device } }: Column): string {
  const file = source.replace(/^.*[/\\]/s, '').replace(/\.json$/, '');
  const gpu = device.renderer.replace(/^ANGLE \([^,]*, /, '');
  return shorten(device.name ?? (file.length <= LABEL_LENGTH ? file : gpu), LABEL_LENGTH);
}

function tableHead(title: string, columns: Column[]): Markup {
  const heads = columns.map(
    (column) =>
      html`<th scope="col">${badge(column)}${labelOf(column)}${column.report.device.software && html` <small>software</small>`}${column.api && html`<small class="api">${column.api}</small>`}</th>`,
  );
  return html`<thead><tr><th>${title}</th>${heads}</tr></thead>`;
}

function matrixCell({ status, agreement, time, standing }: MatrixCell): Markup {
  const leads = isLeading(standing);
  const timing = time && html` <small>${time} <b class="${leads && 'leads'}">${standing}</b></small>`;
  return html`<td class="${status}"><span class="word">${agreement}</span>${timing}</td>`;
}

function matrixSection({ columns, groups }: Comparison): Markup {
  const bodies = groups.map((group) => {
    const heading = headingOf(group, groups);
    const rows = group.members.map(
      ({ name, cells }) => html`<tr><th scope="row">${wrappable(name)}</th>${cells.map(matrixCell)}</tr>`,
    );
    return html`<tbody>
      ${heading !== undefined && html`<tr class="family"><th colspan="${columns.length + 1}"><span>${heading}</span></th></tr>`}
      ${rows}
    </tbody>`;
  });
  return html`<h2>Functions by device</h2>
    <p class="note">The verdict, with the worst error or the count of mismatches; then the median time of a call on the
    GPU, and that time against the family's best on the same device.
    ${columns.length > 2 && html`<span class="narrow">Scroll sideways for all ${columns.length} devices.</span>`}</p>
    <div class="card scroll" tabindex="0"><table class="matrix">${tableHead('Function', columns)}${bodies}</table></div>`;
}

function fastestSection({ columns, fastest }: Comparison): Markup {
  const rows = fastest.map(
    ({ family, cells }) =>
      html`<tr><th scope="row">${family}</th>${cells.map((cell) => html`<td>${wrappable(cell)}</td>`)}</tr>`,
  );
  return html`<h2>Fastest variant on each GPU</h2>
    <div class="card scroll" tabindex="0"><table class="matrix fastest">${tableHead('Family', columns)}<tbody>${rows}</tbody></table></div>`;
}

/** A comparison as one page that works offline. */
export function comparisonHtml(comparison: Comparison): string {
  const { verdict, columns, errors, caveats, groups, fastest } = comparison;
  return page('comparison', verdict, [
    errors.map((error) => html`<section class="card padded marked incomplete"><pre>${error}</pre></section>`),
    html`<div class="cards">${columns.map(deviceCard)}</div>`,
    caveats.length > 0 && html`<p class="warning">${caveats.join(' ')}</p>`,
    groups.length > 0 && matrixSection(comparison),
    fastest.length > 0 && fastestSection(comparison),
  ]);
}
