import { formatTime } from './format.js';

interface Bar {
  name: string;
  ms: number;
  isOurs: boolean;
}

const WIDTH = 720;
const LEFT = 150;
const RIGHT = 70;
const TOP = 52;
const ROW = 26;

/** Bars from fastest to slowest. The scale is linear, so that a length means what it seems to. */
export function barChart(title: string, bars: Bar[]): string {
  const sorted = bars.toSorted((a, b) => a.ms - b.ms);
  const longest = sorted[sorted.length - 1].ms;
  const height = TOP + ROW * sorted.length + 12;
  const rows = sorted.map(({ name, ms, isOurs }, row) => {
    const y = TOP + row * ROW;
    const width = Math.max(1, Math.round((ms / longest) * (WIDTH - LEFT - RIGHT)));
    return [
      `<g class="${isOurs ? 'ours' : 'peer'}">`,
      `<text x="${LEFT - 8}" y="${y + 17}" text-anchor="end">${name}</text>`,
      `<rect x="${LEFT}" y="${y + 3}" width="${width}" height="${ROW - 7}"/>`,
      `<text x="${LEFT + width + 6}" y="${y + 17}">${formatTime(ms)}</text>`,
      '</g>',
    ].join('');
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" role="img">
<title>${title}</title>
<style>
text { font: 13px system-ui, sans-serif; fill: #1f2328 }
.title { font-size: 15px; font-weight: 600 }
.note { fill: #59636e }
.ours text { font-weight: 600 }
.ours rect { fill: #0969da }
.peer rect { fill: #afb8c1 }
</style>
<rect width="${WIDTH}" height="${height}" rx="6" fill="#fff"/>
<text class="title" x="16" y="24">${title}</text>
<text class="note" x="16" y="42">Time of one cull. Shorter is faster.</text>
${rows.join('\n')}
</svg>
`;
}
