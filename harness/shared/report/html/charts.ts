import { describeMethod, formatInterval, formatTime, processorLabel, SOFTWARE_WARNING, standingOf } from '../format.js';
import { groupByFamily } from '../rows.js';
import type { Report, Timing, VariantTiming } from '../schema.js';
import { counted } from '../text.js';
import { fold, html, type Markup } from './markup.js';

const PROCESSORS = ['gpu', 'cpu'] as const;
/** A chart reaches at most this many times as far as three quarters of its bars. */
const LONGEST_BAR = 3;

/** A length for SVG, held inside the chart. */
export function percent(part: number, whole: number): string {
  return `${(100 * Math.min(Math.max(part / whole || 0, 0), 1)).toFixed(2)}%`;
}

function bar(timing: Timing, variant: VariantTiming, scale: number): Markup {
  const standing = standingOf(timing, variant);
  const [low, high] = variant.interval.map((end) => percent(end, scale));
  const time = formatTime(variant);
  const extent =
    variant.median > scale
      ? html`<line class="cut" x1="94%" x2="95%" y1="14" y2="-2"/><line class="cut" x1="96%" x2="97%" y1="14" y2="-2"/>`
      : html`<line x1="${low}" x2="${high}" y1="6" y2="6"/>
      <line x1="${low}" x2="${low}" y1="2" y2="10"/><line x1="${high}" x2="${high}" y1="2" y2="10"/>`;
  return html`<div class="bar ${standing !== '' && timing.fastest.includes(variant.name) && 'leads'}">
    <code>${variant.name}</code>
    <span>${time} ${standing !== '' && html`<b>${standing}</b>`}</span>
    <svg role="img"><title>${time}; interval ${formatInterval(variant)}; ${counted(variant.samples, 'sample')}</title>
      <rect width="${percent(variant.median, scale)}" height="12" rx="2"/>
      ${extent}
    </svg>
  </div>`;
}

function describeOutcome({ variants, fastest, open = [] }: Timing): string {
  if (variants.length < 2) return '';
  if (fastest.length === 0) return 'no winner';
  if (fastest.length === 1) return `${fastest[0]} wins`;
  return `${fastest.length} variants ${fastest.some((name) => open.includes(name)) ? 'are too close to tell' : 'tie'}`;
}

/** Bars from zero, fastest first, on one scale. Those that would flatten the rest are cut short. */
function chart(report: Report, timings: Timing[]): Markup {
  const bars = timings
    .flatMap((timing) => timing.variants.map((variant) => ({ timing, variant })))
    .sort((a, b) => a.variant.median - b.variant.median);
  const longest = bars.reduce((max, { variant }) => Math.max(max, variant.median, variant.interval[1]), 0);
  const usual = bars[Math.floor(0.75 * (bars.length - 1))]?.variant.median;
  const scale = usual > 0 ? Math.min(longest, LONGEST_BAR * usual) : longest;
  return html`<figure>
    <figcaption><b>${processorLabel(timings[0].processor, report.device)}</b> <small>${describeOutcome(timings[0])}</small></figcaption>
    ${bars.map(({ timing, variant }) => bar(timing, variant, scale))}
  </figure>`;
}

export function timingSection(report: Report): Markup | undefined {
  if (report.timings.length === 0) return undefined;
  const methods = PROCESSORS.map((processor) => {
    const method = describeMethod(report, processor);
    return method && ` ${processorLabel(processor, report.device)}: ${method}.`;
  });
  const groups = groupByFamily(report.timings, ({ family, variants }) => (variants.length > 1 ? family : undefined));
  const cards = groups.map(({ family, members }) => {
    const sides = PROCESSORS.map((side) => members.filter(({ processor }) => processor === side));
    const charts = html`<div class="charts">${sides.map((timings) => timings.length > 0 && chart(report, timings))}</div>`;
    return fold(family === undefined ? 'Functions with no rival' : `${family} family`, charts);
  });
  return html`<h2 id="timings">Timings</h2>
    ${cards}
    <p class="note">A bar is the median time of a call, and its whisker the confidence interval: shorter is faster.
    A bar with a break in it is longer than the chart. A question mark says that the rounds did not settle it.${methods}</p>
    ${report.device.software && html`<p class="warning">${SOFTWARE_WARNING}</p>`}`;
}
