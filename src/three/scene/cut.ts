import type { Object3D } from 'three';
import type { Edits } from '../renderer/Edits.js';
import type { SceneNode } from './SceneNode.js';

const OUT_OF_ORDER = 2 ** 30;
let cuts = 0;

/**
 * Leaves in the scene only these nodes and their ancestors, until the edits are taken back. What remains is the same
 * tree in the same order, so visibility, layers, `LOD`, group order and clipping groups work as three.js has them.
 */
export function cutDownTo(kept: SceneNode[], root: SceneNode, edits: Edits): void {
  const cut = ++cuts;
  const parents: SceneNode[] = [];
  const keep = (node: SceneNode): void => {
    node.keptIn = cut;
    if (node.childObjects.length === 0) return;
    node.kept = [];
    node.lastKeptIndex = -1;
    parents.push(node);
  };

  keep(root);
  for (let node of kept) {
    if (node.keptIn === cut) continue;
    keep(node);
    for (let parent = node.parent; parent; node = parent, parent = node.parent) {
      const wasKept = parent.keptIn === cut;
      if (!wasKept) keep(parent);
      (parent.kept as Object3D[]).push(node.object);
      parent.lastKeptIndex = node.index > parent.lastKeptIndex ? node.index : OUT_OF_ORDER;
      if (wasKept) break;
    }
  }

  for (const parent of parents) {
    let objects = parent.kept as Object3D[];
    parent.kept = undefined;
    if (parent.isBundled || objects.length === parent.childObjects.length) continue;
    if (parent.lastKeptIndex === OUT_OF_ORDER) {
      objects = parent.children.filter(({ keptIn }) => keptIn === cut).map(({ object }) => object);
    }
    edits.set(parent.object, 'children', objects);
  }
}
