// With CULLKIT_WRITE=1 it writes the table in docs/libraries.md.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { markdownTable, writeSections } from '../../../scripts/docs/sections.js';
import { type InPage, loadModule, serveFolder, startBrowser, type TestPage } from '../../support/browser.js';
import type * as Apps from './compare.page.js';
import { tilesetFiles } from './tileset.js';

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const NONE = 'None';
const SHADOWS = '`shadows: true`';
const DREI = '@react-three/drei';
const CUSTOM = 'three-custom-shader-material';

/** The library, what is used of it, the setting that it needs, and the largest share of the draws that may remain. */
const ROWS: Record<string, [library: string, use: string, setting: string, share: number]> = {
  CSM: ['three', '`CSM`, with three cascades', SHADOWS, 0.5],
  SunLight: ['three', '`SunLight`', SHADOWS, 0.5],
  Reflector: ['three', '`Reflector`, with a sun', 'None, but every caster is drawn', 0.95],
  SSAOPass: ['three', '`SSAOPass`', NONE, 0.5],
  GTAOPass: ['three', '`GTAOPass`', NONE, 0.5],
  OutlinePass: ['three', '`OutlinePass`', NONE, 0.5],
  CSMShadowNode: ['three', '`WebGPURenderer`: `CSMShadowNode`', SHADOWS, 0.5],
  GTAONode: ['three', '`WebGPURenderer`: `pass`, MRT and `ao`, with a sun', SHADOWS, 0.5],
  reflector: ['three', '`WebGPURenderer`: `reflector`, with a sun', SHADOWS, 0.7],
  SSAOEffect: ['postprocessing', '`SSAOEffect` and `BloomEffect`, with a sun', SHADOWS, 0.5],
  OutlineEffect: ['postprocessing', '`OutlineEffect`', NONE, 0.5],
  'custom colour': [CUSTOM, 'A colour on every mesh', '`occludees` and `occluders`', 0.5],
  'custom position': [CUSTOM, '`csm_Position` on the small meshes', '`occludees`', 0.5],
  text: ['troika-three-text', 'A label on each small mesh', '`occludees`', 0.5],
  Instances: [DREI, '`Instances`', NONE, 0.5],
  Edges: [DREI, '`Edges` on each house', '`occludees`', 0.6],
  MeshWobbleMaterial: [DREI, '`MeshWobbleMaterial`', NONE, 0.5],
  MeshTransmissionMaterial: [DREI, '`MeshTransmissionMaterial`', NONE, 0.5],
  MeshReflectorMaterial: [DREI, '`MeshReflectorMaterial`', NONE, 0.7],
  BakeShadows: [DREI, '`BakeShadows`', NONE, 0.5],
  SoftShadows: [DREI, '`SoftShadows`', 'None, but every caster is drawn', 0.9],
  tiles: ['3d-tiles-renderer', 'Four tiles, with the default settings', NONE, 0.5],
};

let page: TestPage;
let inPage: InPage<typeof Apps>;
const measured: (string | number)[][] = [];

beforeAll(async () => {
  // SwiftShader draws stray pixels through walls.
  const browser = await startBrowser({ driver: 'llvmpipe', browser: undefined });
  const font = readFileSync(pathOf('../../../node_modules/three-oldest/examples/fonts/ttf/kenpixel.ttf'));
  const files = { 'index.html': '<!doctype html>', 'font.ttf': font, ...tilesetFiles() };
  const site = await serveFolder(pathOf('.'), { files });
  page = await browser.open(site.url);
  // A library of the outside package has brought an older three.js with it.
  inPage = await loadModule<typeof Apps>(page, pathOf('compare.page.ts'), { three: 'three' });
  return () => Promise.all([browser.close(), site.close()]);
});

function versionOf(library: string): string {
  const folder = library === 'three' ? '../../../node_modules' : '../node_modules';
  return JSON.parse(readFileSync(pathOf(`${folder}/${library}/package.json`), 'utf8')).version;
}

test.each(Object.entries(ROWS))(
  '%s gives the same picture in fewer draws',
  async (name, [library, use, setting, share]) => {
    const { differing, fewestColors, draws, triangles, explanation } = await inPage.compareApp(name);
    expect(page.errors.splice(0)).toEqual([]);
    expect(differing).toEqual([0, 0, 0, 0, 0]);
    expect(fewestColors).toBeGreaterThan(4);
    // Instances are left out of a draw that remains.
    const [without, withCuller] = name === 'Instances' ? triangles : draws;
    expect(withCuller, explanation).toBeLessThan(share * without);
    const counts = [draws, triangles].map((pair) => pair.map((count) => count.toLocaleString('en-US')).join(' → '));
    measured.push([`${library} ${versionOf(library)}`, use, ...counts, setting]);
  },
);

afterAll(() => {
  if (!process.env.CULLKIT_WRITE || measured.length < Object.keys(ROWS).length) return;
  const table = markdownTable(['Library', 'What is used', 'Draw calls', 'Triangles', 'Setting'], measured, [2, 3]);
  writeSections(pathOf('../../../docs/libraries.md'), { libraries: table });
});
