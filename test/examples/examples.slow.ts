import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { EXAMPLES, openStill, serveExamples, untilAtRest } from '../../scripts/examples/serve.js';
import { startBrowser, type TestBrowser, type TestPage } from '../support/browser.js';

let browser: TestBrowser;
let server: Awaited<ReturnType<typeof serveExamples>>;

beforeAll(async () => {
  [browser, server] = await Promise.all([startBrowser(), serveExamples()]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

async function openExample(name: string): Promise<TestPage> {
  const page = await browser.open();
  // WebGL reports its errors as warnings.
  page.on('console', (message) => /INVALID_/.test(message.text()) && page.errors.push(message.text()));
  await page.setViewport({ width: 320, height: 180 });
  await openStill(page, `${server.url}${name}/`);
  return page;
}

describe('along a path with jumps, culling changes no pixel and saves work', () => {
  type Pictures = typeof import('./pictures.page.js');

  async function run<Name extends keyof Pictures>(name: Name, ...args: Parameters<Pictures[Name]>) {
    const page = await browser.open(server.url);
    const module = `/@fs/${fileURLToPath(new URL('pictures.page.ts', import.meta.url))}`;
    const frames = await page.evaluate(
      `import(${JSON.stringify(module)}).then((m) => m.${name}(...${JSON.stringify(args)}))`,
    );
    await page.close();
    return frames as Awaited<ReturnType<Pictures[Name]>>;
  }

  test('light tiles, also with the eye inside a light', async () => {
    const frames = await run('lightTiles');
    expect(frames.map(({ wrong }) => wrong)).toEqual([0, 0, 0, 0]);
    for (const { colors, workOff, workOn } of frames) {
      expect(colors).toBeGreaterThan(500);
      expect(workOff).toBe(1000);
      expect(workOn).toBeLessThan(100);
    }
  });

  test('sphere polygons, also across the near plane', async () => {
    const frames = await run('spherePolygons', [3, 4, 7, 32]);
    expect(frames.filter(({ wrong, lostHits }) => wrong || lostHits)).toEqual([]);
    for (const { colors, workOff, workOn } of frames) {
      expect(colors).toBeGreaterThan(100);
      expect(workOn).toBeLessThan(workOff / 50);
    }
    for (const { hits, workOn } of frames.filter(({ sides }) => sides === 32))
      expect(hits / workOn).toBeGreaterThan(0.8);
  });
});

test('the index links to every example', async () => {
  const index = await (await fetch(server.url)).text();
  for (const name of EXAMPLES) expect(index).toContain(`href="./${name}/"`);
});

// city.slow.ts runs the city, and test/package/webgpuExample.slow.ts the one that needs Debian's Chromium.
test.each(EXAMPLES.filter((name) => !['check', 'city', 'playground', 'webgpu'].includes(name)))(
  '%s draws with no error',
  async (name) => {
    const page = await openExample(name);
    expect(page.errors).toEqual([]);
    await page.close();
  },
);

test("the check page shows a pasted shader's findings and pictures, and its text stays text", async () => {
  const page = await openExample('check');
  const report = () => page.$eval('iframe', (frame) => frame.srcdoc);
  const paste = async (change: string) => {
    await page.$eval(
      'textarea',
      (editor, change) => {
        editor.value = change + editor.value.replace(/^.*/, '');
        editor.dispatchEvent(new Event('input', { bubbles: true }));
      },
      change,
    );
    await untilAtRest(page);
    return report();
  };
  expect(await report()).toMatch(/May break on a phone.*shader\.frag:9:.*alt="Desktop".*alt="Phone"/s);
  const mended = await paste('precision highp float; // <img id="x">');
  expect(mended).toContain('Clean');
  expect(mended).not.toContain('<img id');
  expect(await paste('precision highp flot;')).toMatch(/Not checked.*shader\.frag:1:/s);
  expect(page.errors).toEqual([]);
  await page.close();
});

describe('the playground', () => {
  let page: TestPage;
  beforeAll(async () => {
    page = await openExample('playground');
  });

  const text = (selector: string) => page.$eval(selector, (element) => element.textContent ?? '');

  async function counts() {
    await untilAtRest(page);
    expect(page.errors).toEqual([]);
    const values = await Promise.all(['#kept', '#occluded', '#small', '#outside'].map(text));
    const [kept, occluded, small, outside] = values.map((value) => Number(value.replace(',', '')));
    return { kept, occluded, small, outside };
  }

  async function drop(name: string, contents: string) {
    await page.evaluate(
      (name, contents) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([contents], name));
        dispatchEvent(new DragEvent('drop', { dataTransfer }));
      },
      name,
      contents,
    );
    await untilAtRest(page);
  }

  const toggle = (selector: string) => page.$eval(selector, (input) => (input as HTMLInputElement).click());

  test('accounts for every box of the city, and looser variants cull fewer', async () => {
    const exact = await counts();
    const total = Object.values(exact).reduce((sum, count) => sum + count);
    expect(await text('#scene')).toBe(`City: ${total.toLocaleString('en')} boxes`);
    expect(Math.min(...Object.values(exact))).toBeGreaterThan(0);

    await Promise.all([page.select('#frustumTest', 'sphereInFrustum'), page.select('#rectMethod', 'projectSphere')]);
    const loose = await counts();
    expect(loose.outside).toBeLessThan(exact.outside);
    expect(loose.kept).toBeGreaterThan(exact.kept);
  });

  test('culls the bounds of a dropped glTF, from its camera', async () => {
    // A wall, a box behind it, and a box behind the eye.
    const nodes = [
      { mesh: 0, translation: [0, 0, -4], scale: [5, 5, 0.1] },
      { mesh: 0, translation: [0, 0, -8] },
      { mesh: 0, translation: [0, 0, 9] },
      { camera: 0 },
    ];
    const gltf = {
      asset: { version: '2.0' },
      scenes: [{ nodes: [0, 1, 2, 3] }],
      nodes,
      meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
      accessors: [{ type: 'VEC3', componentType: 5126, count: 8, min: [-1, -1, -1], max: [1, 1, 1] }],
      cameras: [{ type: 'perspective', perspective: { yfov: 1, znear: 0.1 } }],
    };
    await drop('wall.gltf', JSON.stringify(gltf));
    await Promise.all([page.select('#rectMethod', 'projectBox'), toggle('#frozen')]);
    expect(await counts()).toEqual({ kept: 1, occluded: 1, small: 0, outside: 1 });
    await page.select('#device', 'cpu');
    expect(await counts()).toEqual({ kept: 1, occluded: 1, small: 0, outside: 1 });
    await toggle('#occlusion');
    expect(await counts()).toEqual({ kept: 2, occluded: 0, small: 0, outside: 1 });
  });

  test('says why a file cannot be read, as text, and keeps the scene', async () => {
    const before = await counts();
    await drop('<b>notes.gltf', 'not a scene');
    expect(await text('.error[role=alert]')).toMatch(/^<b>notes\.gltf.*JSON/);
    expect(await counts()).toEqual(before);
  });
});
