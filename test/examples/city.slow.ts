import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { openStill, serveExamples, untilAtRest } from '../../scripts/examples/serve.js';
import { startBrowser, type TestBrowser, type TestPage } from '../support/browser.js';
import { sharedScratchFolder } from '../support/scratch.js';

/** Each has a camera, a wall, a box behind the wall and a box behind the camera. */
const fixture = (name: string) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const DRACO = fixture('draco.glb');
const folder = sharedScratchFolder();
const elsewhere: string[] = [];
let browser: TestBrowser;
let server: Awaited<ReturnType<typeof serveExamples>>;
let page: TestPage;

beforeAll(async () => {
  [browser, server] = await Promise.all([startBrowser(), serveExamples()]);
  page = await browser.open();
  page.on(
    'request',
    (request) => /^http/.test(request.url()) && !request.url().startsWith(server.url) && elsewhere.push(request.url()),
  );
  await page.setViewport({ width: 700, height: 300 });
  await openStill(page, `${server.url}city/`);
});
afterEach(() => expect([...page.errors, ...elsewhere]).toEqual([]));
afterAll(() => Promise.all([browser?.close(), server?.close()]));

const text = (selector: string) => page.evaluate((selector) => document.querySelector(selector)?.textContent, selector);
const count = async (selector: string) => Number((await text(selector)).replace(',', ''));

function save(name: string, contents: string | Uint8Array): string {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

/** Waits until the page has opened what `act` gives it, or has refused to. */
async function opening(act: () => Promise<unknown>): Promise<void> {
  await page.$eval('.picker', (picker) => picker.removeAttribute('aria-busy'));
  await act();
  await page.waitForSelector('.picker[aria-busy=false]');
  await untilAtRest(page);
}

const choose = (...paths: string[]) => opening(async () => (await page.$('input[type=file]')).uploadFile(...paths));

const drop = (...files: string[]) =>
  opening(async () => {
    const session = await page.createCDPSession();
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await session.send('Input.dispatchDragEvent', {
        type,
        x: 500,
        y: 200,
        data: { items: [], files, dragOperationsMask: 1 },
      });
    }
  });

async function expectWallScene(name: string): Promise<void> {
  expect([await text('#scene'), await text('.error')]).toEqual([`${name}: 3 meshes`, undefined]);
  expect(await count('#outsideFrustum')).toBe(1);
  expect(await count('#triangles')).toBe(12 * (2 - (await count('#occluded'))));
}

function separateFiles(uri: string) {
  const json = JSON.parse(readFileSync(fixture('wall.gltf'), 'utf8'));
  json.buffers[0].uri = uri;
  return { json, binary: readFileSync(fixture('wall.bin')) };
}

const primitiveOf = (gltf) => gltf.meshes[0].primitives[0];

/** The wall scene in one file, after a change to its JSON. */
function edited(name: string, change: (gltf) => unknown): string {
  const { json } = separateFiles(`data:;base64,${readFileSync(fixture('wall.bin'), 'base64')}`);
  change(json);
  return save(name, JSON.stringify(json));
}

test('the switch takes most draw calls away, and changes no pixel', async () => {
  await page.addStyleTag({ content: '.panel { opacity: 0 }' });
  const look = async () => ({ calls: await count('#calls'), picture: await page.screenshot({ encoding: 'base64' }) });
  const on = await look();
  expect(await text('#time')).toMatch(/^\d+\.\d ms$/);
  await page.click('#culling');
  await untilAtRest(page);
  const off = await look();
  await page.click('#culling');
  expect(on.calls).toBeLessThan(0.15 * off.calls);
  expect(on.picture === off.picture).toBe(true);
});

test('shows what it saves on a model, the occlusion buffer, and why a clicked object is drawn or not', async () => {
  await choose(fixture('town-cam.glb'));
  const [, saved, all] = /^Saves (\d+) of (\d+) draws .* ms .*The image is the same\.$/.exec(await text('#saving'));
  expect(all - saved).toBe(await count('#calls'));
  expect(Number(saved)).toBeGreaterThan(20);
  const shades = await page.$eval('#buffer', (canvas) => {
    return new Set(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data).size;
  });
  expect(shades).toBeGreaterThan(10);

  await page.addStyleTag({ content: '.panel { pointer-events: none }' });
  const fates = [];
  for (let click = 0; click < 3; click++) {
    await page.mouse.click(210, 148);
    await untilAtRest(page);
    fates.push(/ is (\w+)\./.exec(await text('#picked'))[1]);
  }
  expect(fates[0]).toBe('kept');
  expect(fates).toContain('occluded');
});

test('says that occlusion backs off on a small model', async () => {
  await choose(fixture('table-cam.glb'));
  expect(await text('#saving')).toMatch(/^Saves no draw/);
  expect(await text('details[open] #frame')).toMatch(/backing off/);
});

test('opens Draco', async () => {
  await choose(DRACO);
  await expectWallScene('draco.glb');
});

test('opens meshopt', async () => {
  await drop(save('MESHOPT.GLB', readFileSync(fixture('meshopt.glb'))));
  await expectWallScene('MESHOPT.GLB');
});

test('opens a dropped folder, and tells files of one name apart by their paths', async () => {
  const { json, binary } = separateFiles('..\\Data\\g%C3%A9o%20metry.bin');
  save('model/scenes/wall.gltf', JSON.stringify(json));
  save('model/._wall.gltf', 'left by macOS');
  save('model/data/géo metry.bin'.normalize('NFD'), binary);
  save('model/backup/géo metry.bin', 'wrong');
  await drop(join(folder, 'model'));
  await expectWallScene('wall.gltf');
});

test('opens files that are chosen together, in UTF-16 too, and warns of a texture that is not among them', async () => {
  const { json, binary } = separateFiles('data/wall.bin');
  Object.assign(json, { images: [{ uri: 'bricks.png' }], textures: [{ source: 0 }] });
  json.materials[0].pbrMetallicRoughness.baseColorTexture = { index: 0 };
  await choose(save('wall.bin', binary), save('wide.gltf', Buffer.from(`\ufeff${JSON.stringify(json)}`, 'utf16le')));
  await expectWallScene('wide.gltf');
  expect(await text('.warning')).toContain('bricks.png');
});

test('shows all the nodes of a file that has no scene', async () => {
  await choose(edited('library.gltf', (gltf) => delete gltf.scenes && delete gltf.scene));
  await expectWallScene('library.gltf');
});

test('shows why a file cannot be opened, as an error and as text, and keeps the scene', async () => {
  await choose(DRACO);
  const { json, binary } = separateFiles('lost.bin');
  const draco = readFileSync(DRACO);
  const spoilt = Buffer.from(draco).fill(0, draco.indexOf('DRACO'));
  const cases: [string[], RegExp][] = [
    [[save('<b>notes.gltf', 'no scene')], /^<b>notes\.gltf.*JSON/],
    [[save('package.gltf', '{}')], /^package\.gltf: this is JSON, but not glTF/],
    [[save('empty.gltf', '{ "asset": { "version": "2.0" } }')], /^empty\.gltf: there is nothing to cull/],
    [[save('alone.gltf', JSON.stringify(json))], /^alone\.gltf: its geometry is in lost\.bin\. Open that/],
    [[join(folder, 'alone.gltf'), save('lost.bin', binary.subarray(0, 9))], /lost\.bin has 9 bytes/],
    [[save('short.glb', draco.subarray(0, -20))], /^short\.glb: .*cut short/],
    [[save('spoilt.glb', spoilt)], /^spoilt\.glb: .*DRACO/],
    [
      [edited('accessor.gltf', (gltf) => (primitiveOf(gltf).attributes.POSITION = 99))],
      /POSITION refers to accessors\[99]/,
    ],
    [
      [edited('paint.gltf', (gltf) => (primitiveOf(gltf).material = 7))],
      /primitives\[0].material refers to materials\[7]/,
    ],
    [[edited('cycle.gltf', (gltf) => (gltf.nodes[0].children = [0]))], /^cycle\.gltf: the nodes form a cycle/],
    [[save('a.png', ''), save('b.png', '')], /no \.gltf or \.glb among these 2 files/],
  ];
  for (const [paths, message] of cases) {
    await choose(...paths);
    expect(await text('.error[role=alert]')).toMatch(message);
    expect(await text('#scene')).toBe('draco.glb: 3 meshes');
  }
  // The decoder logs its failure too.
  page.errors.length = 0;
});
