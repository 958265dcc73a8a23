import type { Object3D } from 'three';
import type { CulledPass } from '../../scene/CulledPass.js';
import { groupOf } from '../renderer/lendChildren.js';
import type { Treatment, Walk } from '../renderer/walk.js';
import { ObjectRecord } from './ObjectRecord.js';
import type { Routes } from './Routes.js';
import type { SceneNode } from './SceneNode.js';

export interface WalkRules {
  /** Whether the renderer is to walk the real scene. */
  isWhole: boolean;
  mayBeRevealed: boolean;
  /** What the renderer must still do for an object that cannot be seen. With nothing, it need not walk it. */
  treatmentOf(record: ObjectRecord): Treatment | undefined;
}

/**
 * Gives the renderer one flat list in place of the scene's children. It has the objects in the scene's order and in groups
 * of their group order, so they are drawn as they would have been. An object in it brings its real children, and those
 * that cannot be seen are left out as they come to be drawn.
 */
export class ShortWalk implements Walk {
  readonly list: Object3D[] | undefined;
  readonly mayBeRevealed: boolean;
  readonly #pass: CulledPass;
  /** The objects that are walked though they cannot be seen. */
  readonly #unseen = new Map<Object3D, { place: number; treatment: Treatment }>();

  /** @param nodes In the scene's order, at the places of the pass's fates if it has any. */
  constructor(pass: CulledPass, nodes: readonly SceneNode[], routes: Routes, rules: WalkRules) {
    const list: Object3D[] = [];
    let [run, groupOrder] = [list, 0];
    /** Nodes before this are under one that is listed. */
    let walkedUntil = rules.isWhole ? Infinity : 0;
    for (let place = 0; place < nodes.length; place++) {
      const node = nodes[place];
      const isWalked = node.order < walkedUntil;
      if (place < pass.fates.length && pass.fates[place] !== 'kept') {
        const treatment = rules.treatmentOf(ObjectRecord.of(node)) ?? (isWalked ? 'skip' : undefined);
        if (!treatment) continue;
        if (treatment === 'draw') pass.setFate(place, 'kept');
        else this.#unseen.set(node.object, { place, treatment });
      }
      const route = routes.to(node);
      if (isWalked || !route.isOpen) continue;
      if (route.groupOrder !== groupOrder) {
        [run, groupOrder] = [[], route.groupOrder];
        list.push(groupOf(run, groupOrder));
      }
      run.push(node.object);
      walkedUntil = node.branch?.end ?? 0;
    }
    this.list = rules.isWhole ? undefined : list;
    this.mayBeRevealed = rules.mayBeRevealed;
    this.#pass = pass;
  }

  treat(object: Object3D, isDepthCleared: boolean): Treatment {
    const unseen = this.#unseen.size > 0 ? this.#unseen.get(object) : undefined;
    if (!unseen) return 'draw';
    if (!isDepthCleared || this.#pass.fates[unseen.place] !== 'occluded') return unseen.treatment;
    this.#pass.setFate(unseen.place, 'kept');
    this.#unseen.delete(object);
    return 'draw';
  }
}
