import type { Material, Object3D, WebGLRenderer } from 'three';
import type { Pass } from '../../renderer/pass.js';

type Owner = Object3D | Material;

const mentionsClearing = /* @__PURE__ */ new WeakMap<object, boolean>();

/**
 * A hook that clears depth, as is done to draw a gizmo on top, lets what is drawn later show through what was drawn
 * before. So occlusion waits until each hook in view has been seen to run without doing that.
 */
export class HookWatch {
  readonly #isHarmless = new WeakMap<Owner, boolean>();

  /** Returns whether occlusion may run in a pass that draws these. */
  allows(pass: Pass, owners: Owner[]): boolean {
    if (owners.length === 0) return true;
    const use = { target: (pass.renderer as WebGLRenderer).getRenderTarget(), drawn: false, cleared: false };
    pass.depthUse = use;
    const isExplained = owners.some((owner) => this.#isHarmless.get(owner) === false);
    pass.edits.onUndo(() => {
      for (const owner of owners) {
        // Which of them cleared is not known, so all are blamed, unless one had been before.
        if (!use.cleared ? !this.#isHarmless.has(owner) : !isExplained) this.#isHarmless.set(owner, !use.cleared);
      }
    });
    return owners.every((owner) => this.#isHarmless.get(owner) === true && !hooksOf(owner).some(mayClear));
  }
}

const hooksOf = (owner: Owner): object[] =>
  'onAfterRender' in owner ? [owner.onBeforeRender, owner.onAfterRender] : [owner.onBeforeRender];

/** Catches those that clear only now and then. */
function mayClear(hook: object): boolean {
  if (!mentionsClearing.has(hook)) mentionsClearing.set(hook, String(hook).includes('clearDepth'));
  return mentionsClearing.get(hook) === true;
}
