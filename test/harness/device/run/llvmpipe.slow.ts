import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { encodePlan, type Plan } from '../../../../harness/shared/plan.js';
import { functionVerdict } from '../../../../harness/shared/report/verdict.js';
import { type InPage, loadModule, startBrowser, type TestBrowser } from '../../../support/browser.js';
import { planOf, planOfText } from '../../plans.js';
import { randomFormulas } from '../verdict/formulas.js';

// Mesa's llvmpipe really computes mediump in 16 bits.

let browser: TestBrowser;
let page: InPage<typeof import('./webgl.page.js')>;
beforeAll(async () => {
  browser = await startBrowser({ driver: 'llvmpipe', browser: undefined });
  page = await loadModule(await browser.open(), 'test/harness/device/run/webgl.page.ts');
});
afterAll(() => browser.close());

const FIXTURES = 'test/harness/device/run/fixtures';

async function wordsOf(plan: Plan) {
  const { functions } = await page.check(encodePlan(plan));
  return Object.fromEntries(functions.map((result) => [result.name, functionVerdict(result).word]));
}

test('it is measured to honour mediump', async () => {
  expect(await page.mediump()).toEqual({ honoured: true, floatBits: 10, intBits: 16 });
});

test('harmless code agrees, and code that 16 bits ruin differs', async () => {
  const words = await wordsOf(planOf({ files: [`${FIXTURES}/mediump.glsl`], cases: 600 }));
  expect(Object.entries(words).filter(([, word]) => word !== 'agrees')).toEqual([
    ['ripple', 'DIFFERS'],
    ['cube', 'DIFFERS'],
  ]);
});

test('highp code that the device runs in 16 bits is a mismatch', async () => {
  const plan = planOf({ files: [`${FIXTURES}/mediump.glsl`], only: ['exactRipple'] });
  plan.functions[0].kernel.glsl = plan.functions[0].kernel.glsl.replaceAll('highp float', 'mediump float');
  expect(await wordsOf(plan)).toEqual({ exactRipple: 'MISMATCH' });
});

test('no built-in and no random formula raises a false alarm in mediump', async () => {
  const text = [
    'precision mediump float; precision mediump int;',
    readFileSync(`${FIXTURES}/builtIns.glsl`, 'utf8'),
    randomFormulas(1, 30),
  ];
  const words = await wordsOf(planOfText(text.join('\n'), { cases: 300 }));
  expect(Object.entries(words).filter(([, word]) => word === 'MISMATCH' || word === 'unfinished')).toEqual([]);
});

test.each([
  [
    'vignette',
    'vec4 c = texture2D(map, vUv); gl_FragColor = c * (1.0 - smoothstep(0.3, 0.8, length(vUv - 0.5)));',
    'agrees',
  ],
  ['hard edge', 'gl_FragColor = vec4(step(length(gl_FragCoord.xy / resolution - 0.5), 0.3));', 'agrees'],
  ['chequerboard', 'vec2 c = floor(vUv * 8.0); gl_FragColor = vec4(mod(c.x + c.y, 2.0));', 'agrees'],
  [
    'highlight',
    'gl_FragColor = vec4(pow(max(dot(reflect(-lightDir, normalize(vNormal)), vec3(0, 0, 1)), 0.0), 16.0));',
    'agrees',
  ],
  ['ripple by the clock', 'gl_FragColor = vec4(sin(20.0 * vUv.y + 3.0 * time));', 'DIFFERS'],
  ['distance in pixels', 'gl_FragColor = vec4(length(gl_FragCoord.xy - 0.5 * resolution) / 1000.0);', 'DIFFERS'],
])('a fragment shader with a %s: `%s` %s', async (_, body, word) => {
  const inputs =
    'uniform sampler2D map; uniform vec2 resolution; uniform vec3 lightDir; uniform float time; varying vec2 vUv; varying vec3 vNormal;';
  const plan = planOfText(`precision mediump float; ${inputs} void main() { ${body} }`, { cases: 1000 });
  expect(await wordsOf(plan)).toEqual({ main: word });
});

test.each([
  ['fwidth(distance)', 'abs(dFdx(distance))'],
  ['gl_FrontFacing ?', '!gl_FrontFacing ?'],
  ['gl_PointCoord.x', 'gl_PointCoord.y'],
  ['.x, vKind)', '.y, vKind)'],
  ['gl_FragCoord.z * 0.5', 'gl_FragCoord.w * 0.5'],
  ['> 0.8) discard', '> 0.7) discard'],
])("a fragment shader's main fails once `%s` becomes `%s` on the GPU alone", async (written, changed) => {
  const plan = planOf({ files: [`${FIXTURES}/everything.frag`], only: ['main'] });
  const { kernel } = plan.functions[0];
  kernel.glsl = kernel.glsl.replace(written, changed);
  expect(await wordsOf(plan)).toEqual({ main: 'MISMATCH' });
});
