import { BVH, type BVHNode, HybridBuilder } from 'bvh.js';
import type { Culler, Streamer } from '../culler.js';
import { eachItem, type Workload } from '../workload.js';

type Tree = BVH<object, number>;
type Leaf = BVHNode<object, number>;

/** Converts the boxes to its layout once, and gives a function that builds a tree of them. */
export function bvhJsBuilder({ boxes }: Workload, onLeaf?: (leaf: Leaf) => void): () => Tree {
  const converted = eachItem(boxes, 6, ([x0, y0, z0, x1, y1, z1]) => Float32Array.of(x0, x1, y0, y1, z0, z1));
  const ids = converted.map((_, id) => id);
  return () => {
    const tree: Tree = new BVH(new HybridBuilder());
    // It sorts the arrays that it is given.
    tree.createFromArray(ids.slice(), converted.slice(), onLeaf);
    return tree;
  };
}

export function bvhJs(workload: Workload, tree = bvhJsBuilder(workload)()): Culler {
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

export function streamingBvhJs(workload: Workload): Streamer {
  const leaves = new Array<Leaf>(workload.count);
  const tree = bvhJsBuilder(workload, (leaf) => {
    leaves[leaf.object as number] = leaf;
  })();
  return {
    ...bvhJs(workload, tree),
    remove: (id) => tree.delete(leaves[id]),
    add(id, [x0, y0, z0], [x1, y1, z1]) {
      leaves[id] = tree.insert(id, Float32Array.of(x0, x1, y0, y1, z0, z1), 0);
    },
  };
}
