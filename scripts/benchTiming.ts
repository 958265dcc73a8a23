import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { validate } from '../harness/host/index.js';
import type { Driver } from '../harness/host/routes/launch/choice.js';
import { markdownTable, writeSections } from './docs/sections.js';

// Every step needs the last. It is a loop, because longer straight-line code is not work in proportion to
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
writeFileSync(path, [kernel('once', 100), kernel('again', 100), kernel('more', 150)].join('\n'));

/** One row for each processor. */
async function measure(driver: Driver, load: string): Promise<string[][]> {
  const { timings, incomplete } = await validate({ files: [path], driver, cases: 100 });
  if (incomplete) throw new Error(`${driver}: ${incomplete}`);
  return timings.map(({ processor, method, variants, fastest }) => {
    const [once, again, more] = variants.map(({ median }) => median);
    const isRight = fastest.join() === 'once,again';
    if (!isRight) process.exitCode = 1;
    const ratios = [more, again].map((time) => `${(time / once).toFixed(2)}x`);
    const rounds = String(Math.max(...variants.map(({ samples }) => samples)));
    const verdict = isRight ? 'the copies tie' : `wrong: ${fastest.join(', ')}`;
    return [driver, load, processor === 'gpu' ? 'Shader' : 'Twin', method, ...ratios, rounds, verdict];
  });
}

const rows: string[][] = [];
for (const driver of ['swiftshader', 'llvmpipe', 'firefox'] as const) {
  rows.push(...(await measure(driver, 'none')));
  // It ends with this process, whose pipe it looks at now and then.
  const spin =
    'process.stdin.on("end", process.exit).resume(); setInterval(() => { for (const end = Date.now() + 500; Date.now() < end; ); });';
  const busy = spawn(process.execPath, ['--eval', spin]);
  rows.push(...(await measure(driver, 'one core').finally(() => busy.kill())));
}
const columns = ['Driver', 'Load', 'Form', 'Clock', '1.5 times the work', 'The copy', 'Rounds', 'Fastest'];
const section = `${markdownTable(columns, rows, [4, 5, 6])}\n\nAll are software renderers, on ${cpus().length} cores of ${cpus()[0].model}.`;
console.log(section);
writeSections('docs/timings.md', { method: section });
