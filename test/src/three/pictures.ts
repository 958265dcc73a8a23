// The same comparisons for each release of three.js and each kind of renderer.
import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, chai, expect, test } from 'vitest';
import {
  type InPage,
  loadModule,
  serveFolder,
  startBrowser,
  type TestBrowser,
  type TestPage,
} from '../../support/browser.js';
import { batchScenarios } from './batch.page.js';
import type { Kind } from './painter.page.js';
import type * as Pictures from './pictures.page.js';
import { scenarios } from './scenarios.page.js';
import { COUNT } from './stage.page.js';
import { cases } from './streetCases.page.js';

chai.config.truncateThreshold = 300;

export interface Session<Module> {
  page: TestPage;
  inPage: InPage<Module>;
}

/** Starts a browser for the file. Returns a function that loads a module for a `describe` block. */
export function useBrowser(choice = {}) {
  let browser: TestBrowser;
  let site: Awaited<ReturnType<typeof serveFolder>>;
  beforeAll(async () => {
    browser = await startBrowser({ browserArgs: ['--enable-unsafe-webgpu', '--js-flags=--expose-gc'], ...choice });
    // WebGPU needs a secure context, which a blank page is not.
    site = await serveFolder(fileURLToPath(new URL('.', import.meta.url)), {
      files: { 'index.html': '<!doctype html>' },
    });
  });
  afterAll(() => Promise.all([browser?.close(), site?.close()]));

  return <Module>(file: string, three: string): Session<Module> => {
    const session = {} as Session<Module>;
    beforeAll(async () => {
      session.page = await browser.open(site.url);
      session.inPage = await loadModule<Module>(session.page, fileURLToPath(new URL(file, import.meta.url)), { three });
    });
    afterEach(() => expect(session.page.errors.splice(0)).toEqual([]));
    afterAll(() => session.page?.close());
    return session;
  };
}

export function expectSamePictureForLess({ differing, fewestColors, shareDrawn }, isLeftAlone = false) {
  expect(differing).toEqual([0, 0, 0, 0, 0, 0]);
  expect(fewestColors).toBeGreaterThan(4);
  if (isLeftAlone) expect(shareDrawn).toBeCloseTo(1);
  else expect(shareDrawn).toBeLessThan(0.3);
}

interface Choice {
  three: string;
  kind: Kind;
  antialias?: boolean;
  seeds: number[];
  /** The whole names of the comparisons to run. All, if left out. */
  only?: string[];
  /** Whether the renderer counts its triangles wrongly. */
  miscounts?: boolean;
  /** Whether the instances of an InstancedMesh are culled at all. */
  packs?: boolean;
}

export function testPictures(
  load: ReturnType<typeof useBrowser>,
  { three, kind, antialias = false, seeds, only, miscounts, packs = true }: Choice,
) {
  const isWebGL = kind === 'WebGLRenderer';
  const session = load<typeof Pictures>('pictures.page.ts', isWebGL ? three : `${three}/webgpu`);
  beforeAll(() => session.inPage.use(kind, antialias));
  const unknown = only?.find((name) => !(name in { ...scenarios, ...batchScenarios, ...cases }));
  if (unknown) throw new Error(`There is no comparison named "${unknown}".`);
  const namesOf = (table: Record<string, object>) =>
    Object.keys(table).filter(
      (name) =>
        (!only || only.includes(name)) &&
        Reflect.get(table[name], 'only') !== (isWebGL ? 'WebGPURenderer' : 'WebGLRenderer'),
    );

  test.each(namesOf(scenarios))('instances give the same picture: %s', async (name) => {
    const { leftAloneBy } = scenarios[name];
    const result = await session.inPage.instances(name);
    if (miscounts) result.shareDrawn = result.shareCounted;
    expectSamePictureForLess(result, !packs || leftAloneBy === (isWebGL ? 'WebGLRenderer' : 'WebGPURenderer'));
  });

  test('each instance is drawn at the level of its size, in its own colour, or dropped', async () => {
    for (const { differing, counts } of await session.inPage.levels()) {
      if (!packs) expect(counts).toEqual([COUNT, 0, 0]);
      else expect([differing, Math.min(...counts) > 0]).toEqual([0, true]);
    }
  });

  test.each(namesOf(batchScenarios))('a batch has the same list and picture: %s', async (name) => {
    const { fewestColors, isLeftAlone, ...differences } = await session.inPage.batch(name);
    expect(differences).toEqual({ differing: 0, differingLists: 0 });
    expect(fewestColors).toBeGreaterThan(3);
    expect(isLeftAlone).toBe(batchScenarios[name].isLeftAlone ?? false);
  });

  test.each(namesOf(cases))('occlusion gives the same picture: %s', async (name) => {
    const { isSeen, callsSavedInTheEnd, ...result } = await session.inPage.street(name);
    expect(result).toEqual({ differing: [0, 0, 0], occluded: [12, cases[name].occluded], callsSaved: 12 });
    // `stats` is the culler's own word. The renderer's count must bear it out.
    expect(callsSavedInTheEnd).toBeGreaterThanOrEqual(cases[name].occluded);
    if (!cases[name].unseen) expect(isSeen).toBe(true);
  });

  test.each(seeds)('random town %i has the same pictures and objects through its edits', async (seed) => {
    const result = await session.inPage.town(seed, 8, { occlusion: true, static: seed % 2 === 0 });
    expect(result).toMatchObject({ differing: 0, differingObjects: 0 });
    for (const count of ['occluded', 'outsideFrustum', 'callsSaved', 'trianglesSaved'])
      expect(result[count], count).toBeGreaterThan(20);
    expect(result.mostColors).toBeGreaterThan(10);
  });
}
