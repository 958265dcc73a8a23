import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { halfFromBits, halfToBits } from '../../../../codegen/backends/runtime/scalars.js';
import { roundToHalf } from '../../../../harness/shared/check/phone.js';
import { codeBlocks } from '../../../support/docs.js';
import { FAULTY, highp, mediump, SOUND } from './shaders.js';
import { checkText, mended, placesOf } from './support.js';

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}.frag`, import.meta.url), 'utf8');

test.each([
  ['derivative', '8 undefined', /if \(vUv.x > 0.5\) \{\s*slope = (.*);/, 'float d = $1; if (vUv.x > 0.5) { slope = d;'],
  ['fresnel', '8 undefined', 'pow(1.0 - facing', 'pow(max(1.0 - facing, 0.0)'],
  ['hash', '7 precision', 'precision mediump', 'precision highp'],
  ['overflow', '7 overflow', /(vec2 p|float area) =/g, 'highp $&'],
  ['pow', '8 undefined', 'pow(d, vec2(2.0))', 'd * d'],
  ['smoothstep', '7 undefined', 'smoothstep(1.0, 0.0, away)', '1.0 - smoothstep(0.0, 1.0, away)'],
  ['time', '8 precision', /float (time|phase)/g, 'highp $&'],
  ['unset', '7 undefined', 'vec3 sum;', 'vec3 sum = vec3(0.0);'],
])('%s.frag is found at %s, and is clean once mended', (name, place, faulty, right) => {
  expect(placesOf(checkText(fixture(name)).findings)).toEqual([place]);
  const { findings, unchecked } = checkText(fixture(name).replace(faulty, right));
  expect([...findings, ...unchecked]).toEqual([]);
});

test('a finding has inputs that show it, how much changes, and the least fix', () => {
  const [{ inputs, changed, fix, source, assumed }] = checkText(fixture('overflow')).findings;
  const [x, y] = inputs.gl_FragCoord as number[];
  expect(x * y).toBeGreaterThan(65504);
  // The share of a 1080 by 1920 screen that lies beyond the hyperbola.
  const limit = 65504 / (1080 * 1920);
  expect(changed).toBeCloseTo(1 - limit * (1 - Math.log(limit)), 1);
  expect([source.trim(), fix.message]).toEqual(['float area = p.x * p.y;', 'Making p and area highp mends it.']);
  expect(assumed).toContainEqual({ name: 'gl_FragCoord.y', min: 0, max: 1920 });
});

test('a range that is given replaces the assumed one, and sets the size of the picture', () => {
  const untagged = fixture('time').replace(/\/\*\*.*?\*\//g, '');
  expect(checkText(untagged).findings[0].assumed).toEqual([
    { name: 'time', min: 0, max: 3600 },
    { name: 'vUv', min: 0, max: 1 },
  ]);
  expect(checkText(untagged, { ranges: { time: [0, 1] } }).findings).toEqual([]);
  expect(checkText(fixture('overflow'), { ranges: { gl_FragCoord: [0, 64] } }).findings).toEqual([]);
});

test('a @range tag counts in the middle of a line too', () => {
  const text =
    'uniform float a; /** @range -2 -1 */ uniform float b; void main() { gl_FragColor = vec4(a * sqrt(b)); }';
  expect(placesOf(checkText(highp(text)).findings)).toEqual(['3 undefined']);
});

test('two faults that have nothing to do with each other get a finding and a fix each', () => {
  const text = FAULTY['two-faults.frag'];
  const { findings } = checkText(text);
  expect(placesOf(findings)).toEqual(['5 precision', '6 overflow']);
  expect(
    placesOf(
      checkText(
        mended(
          text,
          findings.filter(({ line }) => line === 6),
        ),
      ).findings,
    ),
  ).toEqual(['5 precision']);
});

test.each(['vignette.frag', 'hard-edges.frag', 'sphere.frag', 'guarded-by-length.frag'])(
  'the sound %s has no finding',
  (name) => {
    expect(checkText(SOUND[name]).findings).toEqual([]);
  },
);

test.each([
  ['a sine hash', 'fract(sin(vUv.x * 91.0) * 43758.5)', 'use a hash with no sine'],
  ['mod of a whole number', 'mod(floor(vUv.x * 50.0), 7.0) / 7.0', 'mod(7.0, 7.0) is 7'],
  ['edges that depend on guesses', 'smoothstep(a, b, vUv.x)', 'only for some of the values that were guessed'],
  ['code that no input reaches', 'a > 5.0 ? sqrt(-a) : 0.0', 'reaches code on line 4'],
])('%s gets a note and no finding', (_, expression, words) => {
  const { findings, notes } = checkText(
    highp(`uniform float a, b;\nvoid main() { gl_FragColor = vec4(${expression}); }`),
  );
  expect([findings, notes]).toEqual([
    [],
    [expect.objectContaining({ line: 4, message: expect.stringContaining(words) })],
  ]);
});

test('a comment silences one kind on one line', () => {
  const [{ code }] = codeBlocks('docs/check.md');
  expect(checkText(code)).toMatchObject({ findings: [], silenced: { length: 2 } });
  const swapped = code.replace(
    /ignore (\w+)/g,
    (_, kind) => `ignore ${kind === 'undefined' ? 'precision' : 'undefined'}`,
  );
  expect(placesOf(checkText(swapped).findings)).toEqual(['4 precision', '6 undefined']);
});

test('a loop that does not end is listed with its place, and the other functions are still checked', () => {
  const library =
    'float spin(float x) {\n  for (;;) { x += 1.0; }\n  return x;\n}\nfloat root() { return sqrt(-1.0); }';
  const { findings, unchecked } = checkText(library, {}, 'a.glsl');
  expect(placesOf(findings)).toEqual(['5 undefined']);
  expect(unchecked).toMatchObject([{ line: 2, message: expect.stringContaining('did not end') }]);
});

test('the pictures differ where the value overflows, and only there', () => {
  const tall = mediump('void main() { float x = vUv.y * 65504.0 * 2.0; gl_FragColor = vec4(x / 65504.0 * 0.5); }');
  const { width, height, desktop, phone, difference } = checkText(tall, { pictures: true }).shaders[0].pictures;
  const redAt = (rgba, fromTop: number) => rgba[4 * width * Math.floor(fromTop * height)];
  expect([desktop, phone].map((rgba) => Math.round(redAt(rgba, 0.25) / 64))).toEqual([3, 4]);
  expect([redAt(difference, 0.25) > 0, redAt(difference, 0.75)]).toEqual([true, 0]);
});

test('the quick rounding to 16 bits is that of packHalf2x16', () => {
  const nearHalves = fc
    .tuple(fc.nat(0xffff), fc.constantFrom(1, 1 + 2 ** -11, 1 + 2 ** -12, 1.5))
    .map(([bits, by]) => Math.fround(halfFromBits(bits) * by));
  const isSame = (value: number) => Object.is(roundToHalf(value) + 0, halfFromBits(halfToBits(value)) + 0);
  fc.assert(fc.property(fc.oneof(fc.float(), nearHalves), isSame), { seed: 1, numRuns: 5000 });
});
