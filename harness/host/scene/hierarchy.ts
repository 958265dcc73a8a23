import { mat4, quat } from 'gl-matrix';
import { counted } from '../../shared/report/text.js';
import { type GltfDocument, type Item, labelOf } from './document.js';

const NO_PARENT = -1;
const CYCLE_NODES_SHOWN = 6;
/** Exporters that invert matrices leave noise in the last row. */
const LAST_ROW_NOISE = 1e-5;

export const IDENTITY: readonly number[] = mat4.identity([]) as number[];

export interface PlacedNode {
  at: number;
  node: Item<'nodes'>;
  world: number[];
  /** By KHR_node_visibility, here or above. Its mesh is not drawn, but it still serves as a camera or a joint. */
  isHidden: boolean;
}

type Trs = Pick<Item<'nodes'>, 'translation' | 'rotation' | 'scale'>;

/** `parent * translation * rotation * scale`. The rotation is normalised: files hold it rounded or quantised. */
export function placeTrs(parent: readonly number[], trs: Trs): number[] {
  const { translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] } = trs;
  const local = mat4.fromRotationTranslationScale([], quat.normalize([], rotation), translation, scale);
  return mat4.multiply([], parent as number[], local) as number[];
}

function place(document: GltfDocument, at: number, node: Item<'nodes'>, parent: readonly number[]): number[] {
  if (!node.matrix) return placeTrs(parent, node);
  const local = [...node.matrix];
  for (const i of [3, 7, 11, 15]) {
    if (Math.abs(local[i] - IDENTITY[i]) > LAST_ROW_NOISE) {
      const label = labelOf('nodes', at, node.name);
      document.fail(`the matrix of ${label} is not affine: its last row must be 0, 0, 0, 1. Is it stored by rows?`);
    }
    local[i] = IDENTITY[i];
  }
  return mat4.multiply([], parent as number[], local) as number[];
}

function failOnCycle(document: GltfDocument, cycle: number[]): never {
  const shown = cycle.slice(0, CYCLE_NODES_SHOWN).map((at) => labelOf('nodes', at, document.get('nodes', at, '').name));
  if (cycle.length > shown.length) shown.push(`${counted(cycle.length - shown.length, 'more node')}`);
  return document.fail(`the nodes form a cycle: ${[...shown, shown[0]].join(' > ')}. A node cannot contain itself.`);
}

/** Each node's parent. Refuses cycles and shared children, which would place objects without end. */
function findParents(document: GltfDocument): Int32Array {
  const count = document.root.nodes.length;
  const parents = new Int32Array(count).fill(NO_PARENT);
  const visited = new Uint8Array(count);
  const onPath = new Uint8Array(count);
  const enter = (at: number): { at: number; children: number[]; next: number } => {
    visited[at] = onPath[at] = 1;
    return { at, children: document.children(at), next: 0 };
  };
  for (let start = 0; start < count; start++) {
    if (visited[start]) continue;
    const path = [enter(start)];
    while (path.length > 0) {
      const step = path[path.length - 1];
      const child = step.children[step.next++];
      if (child === undefined) {
        onPath[step.at] = 0;
        path.pop();
        continue;
      }
      if (onPath[child]) {
        const ancestors = path.map(({ at }) => at);
        failOnCycle(document, ancestors.slice(ancestors.indexOf(child)));
      }
      if (parents[child] !== NO_PARENT) {
        const both = `nodes[${parents[child]}] and again of nodes[${step.at}]`;
        document.fail(`nodes[${child}] is a child of ${both}. A node may have one parent; share its mesh instead.`);
      }
      parents[child] = step.at;
      if (!visited[child]) path.push(enter(child));
    }
  }
  return parents;
}

function findRoots(document: GltfDocument, parents: Int32Array): number[] {
  const { scenes, scene: at = 0 } = document.root;
  if (scenes.length === 0) return [...parents.keys()].filter((node) => parents[node] === NO_PARENT);
  const scene = document.get('scenes', at, 'scene');
  if (scenes.length > 1) {
    document.notes.add(
      `The file has ${scenes.length} scenes; its default, ${labelOf('scenes', at, scene.name)}, is used.`,
    );
  }
  for (const root of scene.nodes) {
    document.get('nodes', root, `scenes[${at}].nodes`);
    if (parents[root] !== NO_PARENT) {
      document.fail(`nodes[${root}] is a root of scenes[${at}], and also a child of nodes[${parents[root]}].`);
    }
  }
  return [...new Set(scene.nodes)];
}

/** The nodes of the default scene, parents first, with their world matrices. A tree may be of any depth. */
export function placeNodes(document: GltfDocument): PlacedNode[] {
  const roots = findRoots(document, findParents(document));
  const placed: PlacedNode[] = [];
  const pending = roots.reverse().map((at) => ({ at, parent: IDENTITY, isUnderHidden: false }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { at, parent, isUnderHidden } = next;
    const node = document.get('nodes', at, '');
    const world = place(document, at, node, parent);
    const isHidden = isUnderHidden || node.extensions?.KHR_node_visibility?.visible === false;
    placed.push({ at, node, world, isHidden });
    for (const child of node.children.toReversed()) pending.push({ at: child, parent: world, isUnderHidden: isHidden });
  }
  return placed;
}
