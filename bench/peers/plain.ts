import type { Culler } from '../culler.js';
import type { Workload } from '../workload.js';

/** What one would write with no library: the p-vertex test on a flat array, leaving at the first plane that culls. */
export function typedArrayLoop({ count, boxes, views }: Workload): Culler {
  const ids = new Uint32Array(count);
  return {
    name: 'Typed-array loop',
    frame(heading) {
      const { planes } = views[heading];
      let visible = 0;
      for (let i = 0; i < count; i++) {
        let p = 0;
        for (; p < 24; p += 4) {
          const x = planes[p] * boxes[6 * i + (planes[p] < 0 ? 0 : 3)];
          const y = planes[p + 1] * boxes[6 * i + (planes[p + 1] < 0 ? 1 : 4)];
          const z = planes[p + 2] * boxes[6 * i + (planes[p + 2] < 0 ? 2 : 5)];
          if (x + y + z + planes[p + 3] < 0) break;
        }
        if (p === 24) ids[visible++] = i;
      }
      return ids.subarray(0, visible);
    },
  };
}
