import { BoxSet, BoxTree, boxInFrustum, type SetOptions, SphereSet } from '../src/index.js';
import type { Culler } from './culler.js';
import { eachItem, placedBoxes, type Workload } from './workload.js';

function culling(name: string, set: BoxSet | BoxTree | SphereSet, { views }: Workload): Culler {
  return {
    name: set.backend === 'js' ? `${name}, fallback` : name,
    frame: (heading) => set.cull(views[heading].planes),
  };
}

const SIMD: SetOptions = { backend: 'simd' };

export const boxSet = (workload: Workload, options = SIMD): Culler =>
  culling('BoxSet', BoxSet.from(workload.boxes, options), workload);

export const boxTree = (workload: Workload, options = SIMD): Culler =>
  culling('BoxTree', BoxTree.from(workload.boxes, options), workload);

export const sphereSet = (workload: Workload, options = SIMD): Culler =>
  culling('SphereSet', SphereSet.from(workload.spheres, options), workload);

export function movingBoxes(workload: Workload, kind: typeof BoxSet | typeof BoxTree = BoxSet): Culler {
  const { localBoxes, matrices } = placedBoxes(workload);
  const set = kind.fromTransformed(localBoxes, matrices, SIMD);
  return {
    name: 'setTransformed and cull',
    frame(heading) {
      set.setTransformed(localBoxes, matrices);
      return set.cull(workload.views[heading].planes);
    },
  };
}

export function twinCalls({ count, boxes, views }: Workload): Culler {
  const objects = eachItem(boxes, 6, (box) => ({ min: box.slice(0, 3), max: box.slice(3) }));
  const ids = new Uint32Array(count);
  return {
    name: 'boxInFrustum',
    frame(heading) {
      const { planes } = views[heading];
      let visible = 0;
      for (let i = 0; i < count; i++) if (boxInFrustum(objects[i].min, objects[i].max, planes)) ids[visible++] = i;
      return ids.subarray(0, visible);
    },
  };
}
