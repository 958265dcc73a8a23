import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { markdownTable, writeSections } from './docs/sections.js';

function filled(size: number, line: (i: number) => string): string {
  let text = '';
  for (let i = 0; text.length < size; i++) text += line(i);
  return text;
}

const library = (size: number): string =>
  filled(
    size,
    (i) => `/** Bends a point. */
vec3 bend${i}(vec3 p, mat4 m, float t) {
    vec3 q = (m * vec4(p, 1.0)).xyz;
    for (int i = 0; i < 4; i++) {
        if (dot(q, p) > t) break;
        q = normalize(q + p * sin(t));
    }
    return ${i % 100 ? `bend${i - 1}(q, m, t)` : 'q'};
}
`,
  );

/** Each function has a uniform of its own, and needs those of the hundred that it may call. */
const withUniforms = (size: number): string =>
  library(size).replace(/\/\*\*.*\nvec3 bend(\d+)([^}]*?)> t\)/g, 'uniform float u$1;\nvec3 bend$1$2> u$1)');

const oneFunction = (size: number): string =>
  `float f(vec3 p) { float a = 0.0;\n${filled(size, () => 'a += dot(p, vec3(1.0, 2.0, a)) * sin(a + 0.5);\n')}return a; }`;

const doublingMacros = filled(1500, (i) => `#define M${i + 1} M${i} M${i}\n`);

const INPUTS: [name: string, files: Record<string, string>][] = [
  ['A 60 KB library', { 'a.glsl': library(60_000) }],
  ['A 600 KB library', { 'a.glsl': library(600_000) }],
  ['A 60 KB shader with a uniform for each function', { 'a.glsl': withUniforms(60_000) }],
  ['A 600 KB shader with a uniform for each function', { 'a.glsl': withUniforms(600_000) }],
  ['One function of 60 KB', { 'a.glsl': oneFunction(60_000) }],
  ['One function of 600 KB', { 'a.glsl': oneFunction(600_000) }],
  ['A 3 MB file', { 'a.glsl': library(3_000_000) }],
  ['100,000 open brackets', { 'a.glsl': `int a = ${'('.repeat(100_000)}` }],
  ['Macros that double 60 times', { 'a.glsl': `${doublingMacros}M60` }],
  ['A cycle of includes', { 'a.glsl': '#include "b.glsl"', 'b.glsl': '#include "a.glsl"' }],
];

const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.log("\\n"+process.resourceUsage().maxRSS))';
const RUNS = 3;

function measure(files: Record<string, string>): string[] {
  const folder = mkdtempSync(join(tmpdir(), 'cullkit-'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const runs = Array.from({ length: RUNS }, (_, run) => {
    const args = [
      'dist/harness/host/cli/main.js',
      'generate',
      join(folder, 'a.glsl'),
      '--out',
      join(folder, `${run}.ts`),
    ];
    const start = performance.now();
    const { status, stdout } = spawnSync(process.execPath, ['--import', REPORT_MEMORY, ...args], { encoding: 'utf8' });
    return { status, seconds: (performance.now() - start) / 1000, kilobytes: Number(stdout.trim().split('\n').at(-1)) };
  });
  rmSync(folder, { recursive: true });
  const { status, seconds, kilobytes } = runs.sort((a, b) => a.seconds - b.seconds)[RUNS >> 1];
  const outcome = { 0: 'compiled', 2: 'refused' }[status ?? -1] ?? 'crashed';
  return [outcome, `${seconds.toFixed(2)} s`, `${Math.round(kilobytes / 1024)} MB`];
}

const rows = INPUTS.map(([name, files]) => [name, ...measure(files)]);
const table = markdownTable(['Input', 'Outcome', 'Time', 'Peak memory'], rows, [2, 3]);
const section = `${table}\n\nThe median of ${RUNS} runs, with Node ${process.versions.node} on ${cpus()[0].model}.`;
console.log(section);
writeSections('docs/compiler-speed.md', { compiler: section });
