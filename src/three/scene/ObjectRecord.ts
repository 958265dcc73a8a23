import { DrawRecord } from '../../scene/DrawRecord.js';
import type { Shape } from '../Shape.js';
import type { GeometryState } from './GeometryState.js';
import type { MaterialState } from './MaterialState.js';
import type { SceneNode } from './SceneNode.js';

/** A record, with what it was last read from. */
export class ObjectRecord extends DrawRecord {
  geometry: GeometryState | undefined = undefined;
  material: MaterialState | undefined = undefined;
  hasHooks = false;
  /** What its box was made from, if nothing but its vertices and its matrix. */
  boxShape: Shape | undefined = undefined;
  /** The node's `moves` when it was last read. */
  readMoves = -1;
  /** The same, when it was last given to a pass that may write velocity, and the number of that frame. */
  drawnMoves = -1;
  drawnFrame = 0;

  static of(node: SceneNode): ObjectRecord {
    node.record ??= new ObjectRecord(node);
    return node.record as ObjectRecord;
  }

  private constructor(readonly node: SceneNode) {
    super(node.id);
  }
}

export const haveSameItems = (a: ArrayLike<unknown> | undefined, b: ArrayLike<unknown> | undefined): boolean => {
  if (a === b) return true;
  if (!a || a.length !== b?.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
};
