import { existsSync } from 'node:fs';
import { mean, median } from 'simple-statistics';
import { markdownTable } from '../../scripts/docs/sections.js';
import { formatNumber, formatRatio, formatSpread, formatTime } from '../format.js';
import type { Section, Settings, Suite } from '../suite.js';
import { inFreshPages } from '../three/inPage.js';
import type * as Measures from '../three/measureWalk.js';
import { type Model, openModel } from '../three/models.js';
import { ALL, EACH_MESH, NOTICING, SHADOW_CULLERS, STATIC, STOCK } from '../three/sceneCullers.js';
import type { TourSource } from '../three/walks.js';

/** For each page, the result of each entrant. The first entrant is stock three.js. */
type Runs = Measures.WalkResult[][];
type Row = [name: string, runs: Runs];

const PAGE = 'docs/three-speed.md';
const OURS = ALL.indexOf(NOTICING);
const REAL_SCENES = ['city', 'dungeon', 'office'].map((name) => `../shared/scenes/${name}.glb`);
/** Only the first page draws them, as a software renderer is slow. */
const PICTURES = 6;

const ratiosOf = (runs: Runs, entrant: number): number[] =>
  runs.map((run) => mean(run[0].lastLap) / mean(run[entrant].lastLap));
const drawnRatioOf = ([run]: Runs, entrant: number): number => mean(run[0].drawn) / mean(run[entrant].drawn);

/** Each frame's median over the pages, so that an interruption of one page is not taken for a slow frame. */
const framesOf = (runs: Runs, entrant: number, lap: 'firstLap' | 'lastLap' = 'lastLap'): number[] =>
  runs[0][entrant][lap].map((_, frame) => median(runs.map((run) => run[entrant][lap][frame])));

function tableOf(rows: Row[], names: string[]): string {
  const lines = rows.flatMap(([scene, runs]) =>
    names.map((name, entrant) => {
      const { drawCalls, triangles, drawn } = runs[0][entrant];
      const frames = framesOf(runs, entrant);
      return [
        entrant ? '' : scene,
        name,
        Math.round(drawCalls).toLocaleString('en-US'),
        formatNumber(triangles),
        entrant ? formatSpread(ratiosOf(runs, entrant)) : formatTime(mean(frames)),
        formatTime(Math.max(...frames)),
        formatTime(Math.max(...framesOf(runs, entrant, 'firstLap'))),
        entrant ? formatRatio(drawnRatioOf(runs, entrant)) : formatTime(mean(drawn)),
      ];
    }),
  );
  const header = ['Scene', 'Culler', 'Draw calls', 'Triangles', "Main thread's frame", 'Worst frame', 'Worst at first'];
  return markdownTable([...header, 'Drawn on llvmpipe (software)'], lines, [2, 3, 4, 5, 6, 7]);
}

function headlineOf(rows: Row[]): string {
  const range = (value: (runs: Runs) => number, format: (value: number) => string): string => {
    const values = rows.map(([, runs]) => value(runs));
    return `${format(Math.min(...values))} to ${format(Math.max(...values))}`;
  };
  const fewer = range(
    ([run]) => 100 - (100 * run[OURS].drawCalls) / run[0].drawCalls,
    (share) => `${Math.floor(share)}%`,
  );
  const [noticing, still] = [OURS, ALL.indexOf(STATIC)].map((entrant) =>
    range((runs) => median(ratiosOf(runs, entrant)), formatRatio),
  );
  return (
    `On [walks through ${rows.length} real scenes](${PAGE}), \`SceneCuller\` removes **${fewer} of the draw calls**, and ` +
    `the rendered image is the same.\nThe main thread's frame is **${noticing} as fast** as with three.js alone, or ` +
    `${still} with \`static\`.`
  );
}

async function measureAll(sources: [string, TourSource][], names: string[], pictures: number, pages: number) {
  const module = new URL('../three/measureWalk.ts', import.meta.url);
  return inFreshPages<typeof Measures, { rows: Row[]; markdown: string }>(
    module,
    ['three-mesh-bvh'],
    pages,
    async (measure, setting) => {
      const rows: Row[] = [];
      for (const [name, source] of sources) {
        let pagesDone = 0;
        rows.push([name, await measure((page) => page.measureWalk(source, names, pagesDone++ ? 0 : pictures))]);
      }
      return { rows, markdown: `${tableOf(rows, names)}\n\n${setting}` };
    },
    'llvmpipe',
  );
}

/** A suite on the user's glTF scenes, or else on the real ones if they are at hand. */
function modelSuite(name: string, run: (models: Model[], settings: Settings) => Promise<Section[]>): Suite {
  return {
    name,
    async run(settings) {
      const paths = settings.model ?? REAL_SCENES.filter(existsSync);
      const models = await Promise.all(paths.map((path) => openModel(path, settings.walk)));
      try {
        return models.length > 0 ? await run(models, settings) : [];
      } finally {
        await Promise.all(models.map(({ close }) => close()));
      }
    },
  };
}

export const threeWalks = modelSuite('three-walks', async (models, { model: paths, processes }) => {
  const sources = models.map(({ name, source }): [string, TourSource] => [name, source]);
  const { rows, markdown } = await measureAll(sources, ALL, PICTURES, processes);
  const table: Section = { id: 'three-walks', title: 'Walks through glTF scenes', markdown, page: PAGE };
  return paths
    ? [table]
    : [table, { id: 'headline', title: 'In short', markdown: headlineOf(rows), page: 'README.md' }];
});

function generatedSuite(name: string, title: string, names: string[], sources: Record<string, TourSource>): Suite {
  return {
    name,
    async run({ processes }) {
      const { markdown } = await measureAll(Object.entries(sources), names, 2, processes);
      return [{ id: name, title, markdown, page: PAGE }];
    },
  };
}

export const threeTown = generatedSuite('three-town', 'Walks through a generated town', ALL, {
  '4,176 meshes, from the street': 'town',
  '116 meshes, from the air': 'hamlet',
});

export const threeEdits = generatedSuite('three-edits', 'Geometry that is edited', [STOCK, NOTICING], {
  'A terrain of a million vertices': 'terrain',
  'A wall of 58,000 triangles': 'wall',
});

const WITH_SHADOWS = [STOCK, NOTICING, ...Object.keys(SHADOW_CULLERS)];
/** A frame with every caster is slow, so the walks take longer steps. */
const FRAMES_WITH_SHADOWS = 120;

export const threeShadows = generatedSuite('three-shadows', 'Shadows in a city of 20,000 meshes', WITH_SHADOWS, {
  'One sun': { lit: 'city', sunlight: 'sun' },
  'A low sun': { lit: 'city', sunlight: 'low sun' },
  'Three cascades': { lit: 'city', sunlight: 'cascades' },
});

export const threeShadowWalks = modelSuite('three-shadow-walks', async (models, { processes }) => {
  const sources = models.map(({ name, source }): [string, TourSource] => [
    name,
    { lit: { ...source, walk: { ...source.walk, frames: FRAMES_WITH_SHADOWS } }, sunlight: 'sun' },
  ]);
  const { markdown } = await measureAll(sources, WITH_SHADOWS, 2, processes);
  return [{ id: 'three-shadow-walks', title: 'Walks through glTF scenes, with one sun', markdown, page: PAGE }];
});

export const threeCrowd = generatedSuite('three-crowd', '2,000 InstancedMeshes of 100', [STOCK, NOTICING, EACH_MESH], {
  'Each a patch of the field': 'patches',
  'Each all over the field': 'scattered',
});
