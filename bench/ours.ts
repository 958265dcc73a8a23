import { boxInFrustum as boxInFrustum64 } from '../src/f64.js';
import { BoxSet, BoxTree, boxInFrustum, type SetOptions, SphereSet } from '../src/index.js';
import type { Culler } from './culler.js';
import { cornerPairs, placedBoxes, type Workload } from './workload.js';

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

export function twinCalls(workload: Workload): Culler {
  const { count, views } = workload;
  const objects = cornerPairs(workload);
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

/** The same loop again, as one that is given its function could not inline it. */
export function doubleTwinCalls(workload: Workload): Culler {
  const { count, views } = workload;
  const objects = cornerPairs(workload);
  const ids = new Uint32Array(count);
  return {
    name: 'boxInFrustum in doubles',
    frame(heading) {
      const { planes } = views[heading];
      let visible = 0;
      for (let i = 0; i < count; i++) if (boxInFrustum64(objects[i].min, objects[i].max, planes)) ids[visible++] = i;
      return ids.subarray(0, visible);
    },
  };
}

/** Every box gets new bounds by a call of its own, and then all are culled. */
export function setEach(workload: Workload): Culler {
  const sources = cornerPairs(workload);
  const set = BoxSet.from(workload.boxes, SIMD);
  return {
    name: 'set and cull',
    frame(heading) {
      for (let i = 0; i < sources.length; i++) set.set(i, sources[i].min, sources[i].max);
      return set.cull(workload.views[heading].planes);
    },
  };
}

/** A new set for every cull. */
export function builtEachFrame({ boxes, views }: Workload): Culler {
  return {
    name: 'from and cull',
    frame(heading) {
      const set = BoxSet.from(boxes, SIMD);
      const ids = set.cull(views[heading].planes);
      set.dispose();
      return ids;
    },
  };
}
