import { describeFallback, factsOf, processorLabel, SOFTWARE_WARNING } from '../format.js';
import { type Choice, RECOMMENDATION_NOTE, recommendationsOf } from '../recommendations.js';
import type { Report } from '../schema.js';
import { counted } from '../text.js';
import { verdictOf } from '../verdict.js';
import { cameraSection, classSection, functionSection } from './agreement.js';
import { timingSection } from './charts.js';
import { findingSections } from './findings.js';
import { fold, html, type Markup, page, wrappable } from './markup.js';

function recommendationSection(report: Report): Markup | undefined {
  const recommendations = recommendationsOf(report);
  if (recommendations.length === 0) return undefined;
  const cell = (choice?: Choice): Markup =>
    html`<td>${choice && html`<b>${wrappable(choice.name)}</b><small>${choice.reason}</small>`}</td>`;
  const bodies = recommendations.map(
    ({ family, gpu, cpu }) => html`<tr><th scope="row">${family} family</th>${cell(gpu)}${cell(cpu)}</tr>`,
  );
  return html`<h2 id="recommendations">Which variant to use here</h2>
    <div class="card"><table class="choices">
      <thead><tr><th>Family</th><th>${processorLabel('gpu', report.device)}</th><th>CPU</th></tr></thead>
      <tbody>${bodies}</tbody>
    </table></div>
    <p class="note">${RECOMMENDATION_NOTE} ${report.device.software && SOFTWARE_WARNING}</p>`;
}

function skippedSection({ skipped = [] }: Report): Markup | undefined {
  if (skipped.length === 0) return undefined;
  const items = skipped.map(
    ({ name, reason, place }) => html`<dt><code>${name}</code></dt><dd>${reason} <small>${place}</small></dd>`,
  );
  return fold(`${counted(skipped.length, 'function')} skipped`, html`<dl>${items}</dl>`);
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

/** A report as one page that works offline: the verdict, what to use, what went wrong, and then the details. */
export function reportHtml(report: Report): string {
  const facts = factsOf(report).map(([label, value]) => html`<dt>${label}</dt><dd>${value}</dd>`);
  const notes = (report.scene?.notes ?? []).map((note) => html`<p class="note">${note}</p>`);
  const fallback = describeFallback(report.device);
  return page('report', verdictOf(report), [
    fallback && html`<p class="warning">${fallback}</p>`,
    recommendationSection(report),
    html`<div class="card padded facts"><dl>${facts}</dl>${notes}</div>`,
    findingSections(report),
    functionSection(report),
    classSection(report),
    report.scene && cameraSection(report.scene),
    skippedSection(report),
    timingSection(report),
    footer(report),
  ]);
}
