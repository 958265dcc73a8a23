import { median } from 'simple-statistics';
import { markdownTable } from '../../scripts/docs/sections.js';
import { BoxSet, BoxTree, SphereSet } from '../../src/index.js';
import { formatNumber, formatTime } from '../format.js';
import { HEADINGS, race } from '../race.js';
import type { Suite } from '../suite.js';
import { placedBoxes, randomWorkload, type Workload, ZNEAR } from '../workload.js';

type Frame = (heading: number) => unknown;
type Kind = typeof BoxSet | typeof BoxTree | typeof SphereSet;

const KINDS: Kind[] = [BoxSet, BoxTree, SphereSet];

/** What else a frame may ask of a set. */
function framesOf(kind: Kind, workload: Workload): { bytesEach: number; frames: Record<string, Frame> } {
  const { count, views } = workload;
  const { localBoxes, matrices } = placedBoxes(workload);
  const floats = kind === SphereSet ? workload.spheres : workload.boxes;
  const local = kind === SphereSet ? floats.map((value, i) => (i % 4 === 3 ? value : 0)) : localBoxes;
  const set = kind.from(floats);
  const hundredth = floats.subarray(0, floats.length / 100);
  const four = views.map((_, i) => [0, 1, 2, 3].map((step) => views[(i + step) % HEADINGS].planes));
  const two = four.map((frusta) => frusta.slice(0, 2));
  const screens = views.map((view) => ({
    ...view,
    znear: ZNEAR,
    viewport: [1920, 1080],
    minPixels: 8,
    lodPixels: [64, 16],
  }));
  const thenCull = (change: () => void): Frame => {
    return (heading) => {
      change();
      set.cull(views[heading].planes);
    };
  };
  set.cull(views[0].planes);
  return {
    bytesEach: set.byteLength / count,
    frames: {
      '`cullUnion` of 2 frusta': (heading) => set.cullUnion(two[heading]),
      '`cullMany` of 4 frusta': (heading) => set.cullMany(four[heading]),
      '`cullToScreen`': (heading) => set.cullToScreen(views[heading].planes, screens[heading]),
      '`setMany` of 1%, `cull`': thenCull(() => set.setMany(hundredth)),
      '`setMany` of all, `cull`': thenCull(() => set.setMany(floats)),
      '`setTransformed` of all, `cull`': thenCull(() => set.setTransformed(local, matrices)),
    },
  };
}

/** The median growth of the heap and of array buffers in a frame, which a rare collection does not move. */
function garbageOf(frame: Frame): number {
  const used = (): number => {
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const growth = (work: Frame): number => {
    const samples = Array.from({ length: 2 * HEADINGS }, (_, i) => {
      const before = used();
      work(i % HEADINGS);
      return used() - before;
    });
    return median(samples);
  };
  return growth(frame) - growth(() => {});
}

function mostGarbage(frames: Record<string, Frame>): string {
  return `${formatNumber(Math.max(...Object.values(frames).map(garbageOf)))} bytes`;
}

export const frames: Suite = {
  name: 'frames',
  async run() {
    const [large, small] = [randomWorkload(100_000), randomWorkload(10_000)];
    const columns = KINDS.map((kind) => {
      const [{ bytesEach, frames }, fewer] = [framesOf(kind, large), framesOf(kind, small).frames];
      const timings = race(Object.entries(frames).map(([name, frame]) => ({ name, frame })));
      return [
        ...timings.map(({ name, ms }) => [name, formatTime(ms)]),
        ['Memory for each item, after `cull`', `${formatNumber(bytesEach)} bytes`],
        ['Most garbage in one of these frames', mostGarbage(frames)],
        ['The same with a tenth of the items', mostGarbage(fewer)],
      ];
    });
    const rows = columns[0].map(([name], row) => [name, ...columns.map((column) => column[row][1])]);
    const markdown = markdownTable(['', ...KINDS.map(({ name }) => `\`${name}\``)], rows, [1, 2, 3]);
    return [{ id: 'frames', title: 'Other frames, and memory, with 100,000 items', markdown }];
  },
};
