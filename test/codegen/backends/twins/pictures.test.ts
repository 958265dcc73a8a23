import { afterAll, beforeAll, expect, test } from 'vitest';
import { generateTwin } from '../../../../codegen/backends/generate.js';
import { startBrowser, type TestBrowser } from '../../../support/browser.js';
import { importText } from '../../support.js';
import { randomFragmentShader } from '../random/fragments.js';
import type { Varying } from './picture.page.js';
import { driverPainter, type Painter, shareThatDiffers, textureOf } from './pictures.js';

// A longer run: RANDOM_PROGRAMS=1000 npx vitest run test/codegen/backends/twins/pictures
const PROGRAMS = Number(process.env.RANDOM_PROGRAMS ?? 8);

let browser: TestBrowser;
let paint: Painter;
beforeAll(async () => {
  browser = await startBrowser();
  paint = await driverPainter(browser);
});
afterAll(() => browser.close());

const UV: Varying = {
  name: 'vUv',
  type: 'vec2',
  components: [
    [0, 1, 0],
    [0, 0, 1],
  ],
};

async function bothPictures(source: string, width: number, height: number, levels?: number[][]) {
  const { withUniforms } = await importText(generateTwin('a.frag', { source, language: 'js' }).code);
  const theirs = await paint({ fragmentShader: source, width, height, varyings: [UV], levels });
  if (typeof theirs === 'string') throw new Error(theirs);
  return [[...withUniforms({ map: levels && textureOf(levels) }).renderImage(width, height).data], theirs];
}

test.each(Array.from({ length: PROGRAMS }, (_, seed) => seed))(
  'renderImage of random shader %i is exactly a driver’s picture',
  async (seed) => {
    const [ours, theirs] = await bothPictures(randomFragmentShader(seed), 7, 6);
    // GLSL leaves the sign of a zero open.
    expect(ours.map((value) => value + 0)).toEqual(theirs.map((value) => value + 0));
    expect(new Set(ours).size).toBeGreaterThan(3);
  },
);

test('the built-in inputs of a quad that fills the screen are a driver’s', async () => {
  const source = `precision highp float; varying vec2 vUv;
    void main() { gl_FragColor = gl_FrontFacing ? gl_FragCoord + 100.0 * vUv.xyxy : vec4(0); }`;
  const [ours, theirs] = await bothPictures(source, 5, 3);
  expect(shareThatDiffers(ours, theirs, 1e-5)).toBe(0);
});

test.each(['vUv * 0.5', 'vUv * 4.0', 'vUv * vec2(1, 8)', 'vUv * 2.0, 1.0'])(
  'texture(map, %s) reads the level that a driver reads',
  async (args) => {
    const levels = [16, 8, 4, 2, 1].map((size, level) => Array(4 * size * size).fill(60 * level));
    const source = `precision highp float; varying vec2 vUv; uniform highp sampler2D map;
      void main() { gl_FragColor = texture2D(map, ${args}); }`;
    const [ours, theirs] = await bothPictures(source, 16, 16, levels);
    expect(shareThatDiffers(ours, theirs, 2 / 255)).toBe(0);
  },
);
