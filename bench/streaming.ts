// A world that streams: some boxes go and others come in every frame. This module runs in a process of its own.
import { median, quantile } from 'simple-statistics';
import { BoxTree } from '../src/index.js';
import { Random } from '../test/oracle/random.js';
import { requireAgreement, type Streamer } from './culler.js';
import { streamingBvhJs } from './peers/bvhJs.js';
import { HEADINGS } from './race.js';
import { randomWorkload, type Workload } from './workload.js';

/** Of a frame, in milliseconds. */
export interface FrameTimes {
  name: string;
  median: number;
  percentile99: number;
  worst: number;
}

function streamingTree({ boxes, views }: Workload): Streamer {
  const tree = BoxTree.from(boxes);
  return {
    name: '`BoxTree`',
    remove: (id) => tree.remove(id),
    add: (_, min, max) => tree.add(min, max),
    frame: (heading) => tree.cull(views[heading].planes),
  };
}

/** The frames take turns. Both remove the same boxes, picked at random, and add the same ones, anywhere. */
export function streaming(count: number, changes: number, frames: number): FrameTimes[] {
  const workload = randomWorkload(count);
  const streamers = [streamingTree(workload), streamingBvhJs(workload)];
  const times = streamers.map((): number[] => []);
  const random = new Random(4);
  for (let frame = 0; frame < frames; frame++) {
    const removed = [...new Set(Array.from({ length: changes }, () => Math.floor(random.next() * count)))];
    const added = removed.toReversed().map((id) => {
      const min = [0, 1, 2].map(() => Math.fround(random.between(-500, 500)));
      return { id, min, max: min.map((bound) => Math.fround(bound + random.between(1, 5))) };
    });
    for (const [i, streamer] of streamers.entries()) {
      const start = performance.now();
      for (const id of removed) streamer.remove(id);
      for (const { id, min, max } of added) streamer.add(id, min, max);
      streamer.frame(frame % HEADINGS);
      times[i].push(performance.now() - start);
    }
  }
  requireAgreement(streamers);
  return streamers.map(({ name }, i) => ({
    name,
    median: median(times[i]),
    percentile99: quantile(times[i], 0.99),
    worst: Math.max(...times[i]),
  }));
}
