import type { Camera, Light, LightShadow, LOD, Object3D, WebGLRenderer } from 'three';
import type { CulledPass } from '../../scene/CulledPass.js';
import type { Drawable } from '../materials/kind.js';
import { MaterialJudge } from '../materials/MaterialJudge.js';
import type { WebGLPrograms } from '../materials/WebGLPrograms.js';
import { isKnownRelease } from '../release.js';
import { Edits } from '../renderer/Edits.js';
import { isWebGL, type Pass } from '../renderer/pass.js';

/** What is used of `WebGPURenderer`'s `ShadowNode`, and of the frame that updates it. */
interface ShadowNode {
  type: string;
  shadow: LightShadow;
  updateShadow(frame: NodeFrame): void;
}
interface NodeFrame {
  updateBeforeNode(node: ShadowNode): void;
}

/** The last draw of a shadow map. */
export interface MapDraw {
  /** The pass that it was drawn for. */
  readonly viewer: CulledPass;
  /** How many draws, from this one on, must have every caster, and why. */
  wholeDraws: number;
  whyWhole: string;
  /** Whether it lacks any. It is then right only for its viewer. */
  isPartial: boolean;
}

/** What the maps need to know of the passes that read them. */
export interface Viewers {
  /** The innermost pass under way that is not a shadow map's. */
  readonly current: CulledPass | undefined;
  /** Whether that pass can do with the casters that an earlier one needed. */
  mayReuse(earlier: CulledPass, shadow: LightShadow): boolean;
}

const FIRST_DRAW = 'Every caster is drawn into a new shadow map, as many maps are frozen after their first frame.';
const REUSED = 'Every caster is drawn, as the shadow map is frozen, or a mirror or another view uses it too.';
/** A map that was reused once is likely to be again, and each surprise costs a second draw of it. */
const WHOLE_DRAWS_AFTER_REUSE = 120;
/** These draw one map for one light, in their `updateShadow`. */
const SHADOW_NODE = /^(Point|Sun)?ShadowNode$/;

const shadowOf = (object: Object3D): LightShadow | undefined => (object as { shadow?: LightShadow }).shadow;

/** Knows which shadow maps lack casters, and draws such a map again, whole, before any other view can read it. */
export class ShadowMaps {
  /** The one that is being drawn. On `WebGLRenderer`, also the camera of the face or cascade. */
  drawing: { shadow: LightShadow; camera?: Camera } | undefined = undefined;
  readonly #draws = new WeakMap<LightShadow, MapDraw>();
  readonly #viewers: Viewers;

  constructor(viewers: Viewers) {
    this.#viewers = viewers;
  }

  /** Listens until the pass ends, and so to the passes within it. */
  watch({ renderer, root, edits }: Pass): void {
    if (isWebGL(renderer)) this.#watchWebGL(renderer, root, edits);
    else if (isKnownRelease()) this.#watchNodes(Reflect.get(renderer, '_nodes').nodeFrame, root, edits);
  }

  /** Call it for each walk that draws a map, or a face of one. */
  noteWalk(shadow: LightShadow, viewer: CulledPass): MapDraw {
    const last = this.#draws.get(shadow);
    if (last?.viewer === viewer) return last;
    const [wholeDraws, whyWhole] = last ? [last.wholeDraws - 1, last.whyWhole] : [1, FIRST_DRAW];
    const draw = { viewer, wholeDraws, whyWhole, isPartial: false };
    this.#draws.set(shadow, draw);
    return draw;
  }

  /** Has three.js draw the maps that lack casters once more, even if they are frozen from now on. */
  release(scene: Object3D, renderer: WebGLRenderer): void {
    scene.traverse((object) => {
      const shadow = shadowOf(object);
      if (shadow && this.#draws.get(shadow)?.isPartial) shadow.needsUpdate = renderer.shadowMap.needsUpdate = true;
    });
  }

  /** Notes that the current pass has a map as an earlier one left it. Returns whether it must be drawn again. */
  #noteReuse(shadow: LightShadow): boolean {
    const draw = this.#draws.get(shadow);
    // A nested pass draws every caster, for the sake of the pass around it.
    if (draw?.viewer.view.kind !== 'camera') return false;
    if (draw.viewer === this.#viewers.current || this.#viewers.mayReuse(draw.viewer, shadow)) return false;
    draw.wholeDraws = WHOLE_DRAWS_AFTER_REUSE;
    draw.whyWhole = REUSED;
    return draw.isPartial;
  }

  #watchWebGL(renderer: WebGLRenderer, root: Object3D, edits: Edits): void {
    const { shadowMap } = renderer;
    const { render } = shadowMap;
    edits.override(shadowMap, 'render', (lights: Light[], scene, camera) => {
      if (scene !== root || !shadowMap.enabled || lights.length === 0)
        return render.call(shadowMap, lights, scene, camera);
      const isFrozen = !shadowMap.autoUpdate && !shadowMap.needsUpdate;
      const during = new Edits();
      const stale: Light[] = [];
      for (const light of lights) {
        const shadow = shadowOf(light);
        if (!shadow) continue;
        this.#noteFaces(shadow, during);
        if ((!isFrozen && (shadow.autoUpdate || shadow.needsUpdate)) || !this.#noteReuse(shadow)) continue;
        stale.push(light);
        during.set(shadow, 'needsUpdate', true);
        keepPose(shadow, during);
      }
      this.#notePrograms(renderer, during);
      try {
        if (!isFrozen || stale.length === 0) return render.call(shadowMap, lights, scene, camera);
        during.set(shadowMap, 'needsUpdate', true);
        // The camera's layers choose the casters.
        const first = this.#draws.get(shadowOf(stale[0]) as LightShadow) as MapDraw;
        render.call(shadowMap, stale, scene, first.viewer.view.camera as Camera);
      } finally {
        during.undo();
        this.drawing = undefined;
      }
    });
  }

  /** The renderer asks a shadow for its frustum just before each walk. */
  #noteFaces(shadow: LightShadow & { getCamera?(face?: number): Camera }, edits: Edits): void {
    const { getFrustum } = shadow;
    edits.override(shadow, 'getFrustum', (...args) => {
      this.drawing = { shadow, camera: shadow.getCamera ? shadow.getCamera(...args) : shadow.camera };
      return getFrustum.apply(shadow, args);
    });
  }

  #notePrograms(renderer: WebGLRenderer, edits: Edits): void {
    const programs = MaterialJudge.of(renderer).programs as WebGLPrograms;
    const { renderBufferDirect, info } = renderer;
    edits.override(renderer, 'renderBufferDirect', (camera, scene, geometry, material, object, group) => {
      const { calls } = info.render;
      renderBufferDirect.call(renderer, camera, scene, geometry, material, object, group);
      // The blur of a VSM map is drawn for another camera.
      if (info.render.calls === calls || camera !== this.drawing?.camera) return;
      programs.noteShadowDraw(object as Drawable, material, 'isPointLightShadow' in this.drawing.shadow);
    });
  }

  /** The renderer updates a map before it draws the first object that reads it. */
  #watchNodes(frame: NodeFrame, root: Object3D, edits: Edits): void {
    const { updateBeforeNode } = frame;
    edits.override(frame, 'updateBeforeNode', (node) => {
      if (!SHADOW_NODE.test(node.type)) return updateBeforeNode.call(frame, node);
      const during = new Edits();
      during.set(this as ShadowMaps, 'drawing', { shadow: node.shadow });
      try {
        updateBeforeNode.call(frame, node);
        if (!this.#noteReuse(node.shadow)) return;
        keepPose(node.shadow, during);
        keepLevels(root, during);
        node.updateShadow(frame);
      } finally {
        during.undo();
      }
    });
  }
}

/** A map is drawn again from where it was, though its light may have moved since. A cube's faces must each be aimed. */
function keepPose(shadow: LightShadow, edits: Edits): void {
  if (!('isPointLightShadow' in shadow)) edits.override(shadow, 'updateMatrices', () => {});
}

/** `WebGPURenderer` picks each LOD's level anew for a shadow's camera, which it would not have done for a frozen map. */
function keepLevels(root: Object3D, edits: Edits): void {
  root.traverse((lod) => {
    if (!('isLOD' in lod)) return;
    for (const { object } of (lod as LOD).levels) edits.set(object, 'visible', object.visible);
    edits.set(lod as { _currentLevel?: number }, '_currentLevel', (lod as LOD).getCurrentLevel());
  });
}
