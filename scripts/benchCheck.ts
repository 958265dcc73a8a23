// Times the whole `cullkit check` command on shaders of several sizes, and writes the table in docs/check-accuracy.md.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { markdownTable, writeSections } from './docs/sections.js';

const RUNS = 3;

/** Layers of ten lines each, all of which every pixel runs. With a clock, 16 bits ruin it. */
function layers(lines: number, phase: string): string {
  const numbers = Array.from({ length: lines / 10 - 1 }, (_, i) => i);
  const functions = numbers.map(
    (i) => `vec3 layer${i}(vec3 below, vec2 uv) {
  vec2 p = uv - vec2(${(i * 0.37) % 1}, 0.5);
  float glow = 0.0;
  for (int k = 1; k < 4; k++) glow += 0.1 * exp(-float(k) * dot(p, p));
  float ripple = 0.5 + 0.5 * sin(9.0 * length(p) - ${phase});
  vec3 normal = normalize(vec3(p, 1.0));
  float light = pow(max(normal.z, 0.0), 2.0);
  vec3 tint = texture2D(map, uv + 0.02 * ripple).rgb;
  return mix(below, tint * light + glow * ripple, 0.3);
}`,
  );
  const calls = numbers.map((i) => `colour = layer${i}(colour, vUv);`).join(' ');
  return `precision mediump float;\nuniform sampler2D map;\nuniform float time;\nvarying vec2 vUv;\n${functions.join('\n')}
void main() {\n  vec3 colour = vec3(0.0);\n  ${calls}\n  gl_FragColor = vec4(colour, 1.0);\n}\n`;
}

const marcher = readFileSync(new URL('fixtures/marcher.frag', import.meta.url), 'utf8');

const SHADERS: [name: string, text: string, status: number][] = [
  ['100 lines, sound', layers(100, '1.0'), 0],
  ['100 lines, with a fault to blame and mend', layers(100, 'time'), 1],
  ['400 lines, with a fault', layers(400, 'time'), 1],
  ['1,600 lines, with a fault', layers(1600, 'time'), 1],
  ['A ray marcher of 100 lines with shadows and noise, in `highp`', marcher, 0],
  ['The same in `mediump`', marcher.replace('highp', 'mediump'), 1],
  [
    'A loop that does not end',
    '#version 300 es\nprecision highp float;\nout vec4 c;\nvoid main() { c = vec4(0); while (c.x >= 0.0) c.y += 1.0; }',
    2,
  ],
];

const folder = mkdtempSync(join(tmpdir(), 'cullkit-'));
const rows = SHADERS.map(([name, text, expected], i) => {
  const file = join(folder, `${i}.frag`);
  writeFileSync(file, text);
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, ['dist/harness/host/cli/main.js', 'check', file], {
      encoding: 'utf8',
    });
    if (status !== expected)
      throw new Error(`${name}: the exit code is ${status}, not ${expected}.\n${stdout}${stderr}`);
    return (performance.now() - start) / 1000;
  });
  return [name, ['Clean', 'Found', 'Reported'][expected], `${times.sort((a, b) => a - b)[RUNS >> 1].toFixed(1)} s`];
});
rmSync(folder, { recursive: true });
const machine = `The median of ${RUNS} runs, with Node ${process.versions.node} on ${cpus()[0].model}.`;
const section = `${markdownTable(['Shader', 'Outcome', 'Time'], rows, [2])}\n\n${machine}`;
console.log(section);
writeSections('docs/check-accuracy.md', { speed: section });
