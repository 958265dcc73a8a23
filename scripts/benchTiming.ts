import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { bench } from '../harness/host/index.js';
import { DRIVERS } from '../harness/host/routes/launch/choice.js';
import { markdownTable, writeSections } from './docs/sections.js';

// Every step needs the last. It is a loop, because straight-line code of twice the length is not twice the work to
// a JavaScript engine, which stops inlining. A driver that removed it would measure all three alike.
const kernel = (name: string, steps: number): string => `/**
 * @family work
 * @range v 0.5 1
 * @range k 0.5 1
 */
vec4 ${name}(vec4 v, vec4 k) {
    for (int i = 0; i < ${steps}; i++) v = v.yzwx * k + k;
    return v;
}
`;

const folder = mkdtempSync(join(tmpdir(), 'cullkit-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const path = join(folder, 'work.glsl');
writeFileSync(path, [kernel('once', 100), kernel('again', 100), kernel('twice', 200)].join('\n'));

const rows: string[][] = [];
for (const driver of DRIVERS) {
  const { timings, incomplete } = await bench({ files: [path], driver });
  if (incomplete) throw new Error(`${driver}: ${incomplete}`);
  for (const { processor, method, variants, fastest } of timings) {
    const [once, again, twice] = variants.map(({ median }) => median);
    const ties = fastest?.join() === 'once,again';
    if (!ties || !(twice > 1.6 * once && twice < 2.4 * once)) process.exitCode = 1;
    const ratios = [twice, again].map((time) => `${(time / once).toFixed(2)}x`);
    rows.push([driver, processor === 'gpu' ? 'Shader' : 'Twin', method, ...ratios, ties ? 'tie' : 'no tie']);
  }
}
const table = markdownTable(['Driver', 'Form', 'Clock', 'Twice the work', 'The copy', 'Verdict'], rows, [3, 4]);
const section = `${table}\n\nAll are software renderers, on ${cpus().length} cores of ${cpus()[0].model}.`;
console.log(section);
writeSections('docs/timings.md', { method: section });
