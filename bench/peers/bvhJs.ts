import { BVH, HybridBuilder } from 'bvh.js';
import type { Culler } from '../culler.js';
import { eachItem, type Workload } from '../workload.js';

type Tree = BVH<object, number>;

/** Converts the boxes to its layout once, and gives a function that builds a tree of them. */
export function bvhJsBuilder({ boxes }: Workload): () => Tree {
  const converted = eachItem(boxes, 6, ([x0, y0, z0, x1, y1, z1]) => Float32Array.of(x0, x1, y0, y1, z0, z1));
  const ids = converted.map((_, id) => id);
  return () => {
    const tree: Tree = new BVH(new HybridBuilder());
    // It sorts the arrays that it is given.
    tree.createFromArray(ids.slice(), converted.slice());
    return tree;
  };
}

export function bvhJs(workload: Workload): Culler {
  const tree = bvhJsBuilder(workload)();
  const ids = new Uint32Array(workload.count);
  let visible = 0;
  const keep = (node: { object?: number }): void => {
    ids[visible++] = node.object as number;
  };
  return {
    name: 'bvh.js',
    frame(heading) {
      visible = 0;
      tree.frustumCulling(workload.views[heading].viewProjection, keep);
      return ids.subarray(0, visible);
    },
  };
}
