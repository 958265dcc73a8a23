import { cpus } from 'node:os';
import { markdownTable } from '../../scripts/docs/sections.js';
import { formatNumber, formatRatio, formatTime } from '../format.js';
import {
  asBoxes,
  asMeshes,
  asOneMesh,
  type DrawWalls,
  framesOf,
  garbageOf,
  MESHES,
  measureCulling,
  measureMesh,
  measureQueries,
  NEAREST,
  type Setup,
  threeFrustum,
} from '../occlusion/measure.js';
import { city, type Place, rooms } from '../occlusion/scenes.js';
import { race, speedUp } from '../race.js';
import type { Section, Suite } from '../suite.js';

const BUDGET = 2000;
/** Rounded down, so that 100% means all. */
const percent = (share: number): string => `${(Math.floor(1000 * share) / 10).toFixed(1)}%`;
const millions = (perSecond: number): string => `${formatNumber(perSecond / 1e6)} million`;

function culling(town: Place): string {
  const [thick, flat] = [rooms(20, 100_000, 0.25), rooms(20, 100_000, 0)];
  const cases: [string, Place, DrawWalls, number?][] = [
    ['City, `drawBoxes`', town, asBoxes(town)],
    ['City, 256 by 144', town, asBoxes(town), 0.5],
    ['City, one mesh of 108,000 triangles', town, asOneMesh(town, 3)],
    ['City, `drawBest` with 240 triangles', town, asMeshes(town, 240)],
    ['Rooms, walls 25 cm thick', thick, asMeshes(thick, BUDGET)],
    ['Rooms, flat walls', flat, asMeshes(flat, BUDGET)],
    ['Rooms, thick walls of 768 triangles each, no budget', thick, asMeshes(thick, Infinity, 8)],
    ['Rooms, flat walls of 128 triangles each, no budget', flat, asMeshes(flat, Infinity, 8)],
  ];
  const rows = cases.map(([name, place, drawWalls, scale = 1]) => {
    const { inFrustum, hidden, culled, worst, ofNearest } = measureCulling(place, drawWalls, 512 * scale, 288 * scale);
    return [name, percent(hidden / inFrustum), `**${percent(culled / hidden)}**`, percent(worst), percent(ofNearest)];
  });
  return markdownTable(
    ['Scene', 'Hidden, of those in the frustum', 'Culled, of those', 'In the worst view', `Of the nearest ${NEAREST}`],
    rows,
    [1, 2, 3, 4],
  );
}

function frames(town: Place, large: Place): string {
  const indoors = rooms(20, 100_000, 0.25);
  const cases: [string, Setup][] = [
    ['City', { place: town }],
    ['City, 1024 by 576', { place: town, scale: 2 }],
    ['City ten times the size', { place: large }],
    ['City, `drawBest`', { place: town, drawWalls: asMeshes(town, BUDGET) }],
    ['City, `BoxSet`', { place: town, isSet: true }],
    ['City, JavaScript back end', { place: town, backend: 'js' }],
    ['Rooms, `drawBest`', { place: indoors, drawWalls: asMeshes(indoors, BUDGET) }],
  ];
  const rows = cases.map(([name, setup]) => {
    const { buffer, whole, drawing } = framesOf(setup);
    const rounds = setup.place === large ? 5 : 15;
    const [ours, drawn, three] = race([whole, drawing, threeFrustum(setup.place)], { rounds });
    const { ratio, low, high } = speedUp(ours, three);
    const faster = `**${formatRatio(ratio)}** (${formatRatio(low)} to ${formatRatio(high)})`;
    return [
      name,
      ...[ours, drawn, three].map(({ ms }) => formatTime(ms)),
      faster,
      `${formatNumber(buffer.byteLength / 1e6)} MB`,
      `${formatNumber(garbageOf(whole))} B`,
    ];
  });
  const header = [
    'Scene',
    'Whole frame',
    'Of it, drawing',
    'three.js, frustum only',
    'Faster (quartiles)',
    'Buffer',
    'Garbage a frame',
  ];
  const machine = `Node ${process.versions.node} on ${cpus()[0].model.trim()}, ${cpus().length} cores.`;
  return `${markdownTable(header, rows, [1, 2, 3, 5, 6])}\n\n${machine}`;
}

function triangles(): string {
  const rows = Object.entries(MESHES).map(([name, make]) => {
    const [small, large] = [1, 2].map((scale) => measureMesh(make(), scale));
    const rates = [small, large].map(({ triangles, frame }) => millions((1000 * triangles) / frame.ms));
    return [
      name,
      small.triangles.toLocaleString('en'),
      formatTime(small.setUp.ms),
      formatTime(small.frame.ms),
      ...rates,
      formatTime(measureMesh(make(), 1, true).frame.ms),
    ];
  });
  const header = ['Mesh', 'Triangles', '`new Occluder`', '`begin`, `draw`', 'Triangles a second', 'At 1024 by 576'];
  return markdownTable([...header, '`draw` with `simplify`'], rows, [1, 2, 3, 4, 5, 6]);
}

function queries(town: Place, large: Place): string {
  const cases: [string, Place, number][] = [
    ['City', town, 1],
    ['City, 1024 by 576', town, 2],
    ['City ten times the size', large, 1],
  ];
  const rows = cases.map(([name, place, scale]) => [
    name,
    ...Object.values(measureQueries(place, scale)).map(millions),
  ]);
  return markdownTable(['Scene', 'Boxes a second in `BoxSet.cull`', 'By `boxVisible`'], rows, [1, 2]);
}

export const occlusion: Suite = {
  name: 'occlusion',
  async run() {
    const [town, large] = [city(1000, 100_000), city(10_000, 1_000_000)];
    const section = (id: string, title: string, markdown: string): Section => ({
      id: `occlusion-${id}`,
      title,
      markdown,
      page: 'docs/three-speed.md',
    });
    return [
      section('frames', 'Occlusion: the whole frame', frames(town, large)),
      section('triangles', 'Occlusion: drawing meshes', triangles()),
      section('queries', 'Occlusion: testing boxes', queries(town, large)),
      section('culling', 'Occlusion: how much is culled', culling(town)),
    ];
  },
};
