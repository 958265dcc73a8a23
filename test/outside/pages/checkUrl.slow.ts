import { afterAll, expect, test } from 'vitest';
import { check } from '../../../harness/host/index.js';
import { serveFolder, TEST_BROWSER } from '../../support/browser.js';

const server = await serveFolder('.');
afterAll(() => server.close());

const checkPage = (name: string) =>
  check({ url: `${server.url}test/outside/pages/fixtures/${name}`, browser: TEST_BROWSER, seconds: 1 });

const ripple = (material: string) => ({
  kind: 'precision',
  material,
  source: expect.stringContaining('float phase'),
});

test('a plain three.js page has no finding, and all its materials are checked', async () => {
  const { findings, unchecked, shaders } = await checkPage('three.html');
  expect({ findings, unchecked }).toEqual({ findings: [], unchecked: [] });
  expect(new Set(shaders.map(({ material }) => material))).toEqual(
    new Set(['Crate', 'MeshLambertMaterial', 'MeshDepthMaterial']),
  );
});

test('a mediump ShaderMaterial with a clock is found, and named', async () => {
  expect(await checkPage('three.html?water')).toMatchObject({ findings: [ripple('Water')], unchecked: [] });
});

test("in PixiJS a filter with a clock is found, and PixiJS's own shaders are clean", async () => {
  expect(await checkPage('pixi.html')).toMatchObject({ findings: [ripple('ripple')], unchecked: [] });
});

test("all of MapLibre's programs are checked, and only what its shaders really rely on is found", async () => {
  const { findings, unchecked, shaders } = await checkPage('maplibre.html');
  expect(unchecked).toEqual([]);
  expect(shaders.length).toBeGreaterThanOrEqual(2 * 3);
  // The sky reads its output before it writes it, outlines hold pixel positions in mediump, and circles reverse two edges.
  expect(findings.map(({ message }) => message)).toEqual([
    expect.stringContaining('fragColor has no value yet'),
    expect.stringContaining('v_pos reaches'),
    expect.stringContaining('smoothstep with edges that do not rise'),
  ]);
});
