import { type Camera, type InstancedMesh, Matrix4, type Object3D } from 'three';
import { OcclusionBuffer } from '../../../occlusion/index.js';
import type { SceneCullerOptions } from '../../options.js';
import type { CulledMesh } from '../../renderer/cullers.js';
import { depthRangeOf, type Pass } from '../../renderer/pass.js';
import { SizeTest } from '../../SizeTest.js';
import type { SceneMirror } from '../SceneMirror.js';
import type { SceneNode } from '../SceneNode.js';
import type { SceneCullerStats } from '../stats.js';
import { Backoff, Tally } from './Backoff.js';
import { allowsOcclusion } from './conditions.js';
import { HookWatch } from './HookWatch.js';
import { OccluderChoice } from './OccluderChoice.js';
import { Sieve } from './Sieve.js';
import { Reach, type Subject } from './Subject.js';
import { Survey } from './Survey.js';
import { Trait } from './traits.js';
import { Vouched } from './Vouched.js';

/** The buffer is no larger than this, nor than the picture: its margin for the GPU's rounding is in its own pixels. */
const LARGEST_BUFFER = [256, 128];
/** A draw call costs about as much as rasterising 30 triangles, so this leaves most of the saving. */
const TRIANGLES_FOR_A_DRAW = 2;
const FEWEST_TRIANGLES = 4096;

const viewProjection = /* @__PURE__ */ new Matrix4();

/** Of the objects in a camera's frustum, drops those that are too small or hidden. */
export class Sight {
  readonly #minPixels: number;
  readonly #choosesOccluders: boolean;
  readonly #vouched: Vouched | undefined;
  readonly #survey: Survey;
  readonly #choice = new OccluderChoice();
  readonly #hooks = new HookWatch();
  readonly #backoffs = new WeakMap<Camera, Backoff>();
  /** Instances are tested as they are drawn, so a nested render needs a buffer of its own. */
  readonly #buffers = new Map<string, OcclusionBuffer>();

  constructor(mirror: SceneMirror, { occlusion = false, occluders = [], minPixels = 0 }: SceneCullerOptions) {
    this.#minPixels = minPixels;
    this.#choosesOccluders = occlusion;
    this.#vouched = occluders.length > 0 ? new Vouched(occluders, mirror) : undefined;
    this.#survey = new Survey(mirror);
  }

  filter(pass: Pass, nodes: SceneNode[], own: CulledMesh[], stats: SceneCullerStats): SceneNode[] {
    const backoff = this.#backoffs.get(pass.camera) ?? new Backoff();
    this.#backoffs.set(pass.camera, backoff);
    const triesOcclusion = (this.#choosesOccluders || !!this.#vouched) && allowsOcclusion(pass) && !backoff.isResting();
    if (!triesOcclusion && this.#minPixels === 0) return nodes;

    const survey = this.#survey;
    survey.take(pass, nodes, own);
    const sizes = this.#minPixels > 0 ? new SizeTest(pass.camera, pass.viewport, this.#minPixels) : undefined;
    let { meshes } = survey;
    if (sizes)
      meshes = meshes.filter(
        ({ traits, id }) => !(traits & Trait.InPlace && sizes.isSmallInWorld(survey.boxes, 6 * id)),
      );
    stats.tooSmall = survey.meshes.length - meshes.length;

    if (triesOcclusion) {
      const tally = new Tally();
      // Instances are tested as they are drawn, so the tally is whole only at the end.
      pass.edits.onUndo(() => backoff.note(tally));
      const isAllowed = this.#hooks.allows(pass, survey.hooked) && !survey.isRevealing;
      const buffer = isAllowed ? this.#drawOccluders(pass, meshes, sizes) : undefined;
      if (buffer) {
        const sieve = new Sieve(buffer, pass.camera, survey.instanced, tally, stats);
        meshes = sieve.unhiddenMeshes(meshes, survey.boxes);
        pass.occlusion = sieve;
      }
    }
    const kept = mergeById(survey.untested, meshes);
    survey.clear();
    return kept;
  }

  /** Counts a pass that was not culled at all towards a camera's rest. */
  skip(camera: Camera): void {
    this.#backoffs.get(camera)?.isResting();
  }

  dispose(): void {
    for (const buffer of this.#buffers.values()) buffer.dispose();
    this.#buffers.clear();
  }

  /** Gives nothing if there is nothing to draw. */
  #drawOccluders(pass: Pass, meshes: Subject[], sizes: SizeTest | undefined): OcclusionBuffer | undefined {
    const { camera, renderer } = pass;
    const [survey, choice] = [this.#survey, this.#choice];
    choice.begin(camera);
    if (this.#choosesOccluders) {
      for (const subject of meshes) if (subject.traits & Trait.Opaque) choice.offer(subject, survey.boxes);
      for (const { traits, node } of survey.instanced) {
        if (traits & Trait.Opaque && node.object.isInstancedMesh)
          choice.offerInstances(node.object as Object3D as InstancedMesh, sizes);
      }
    }
    const hasVouched = this.#vouched?.find(
      camera,
      (node) => node.object.visible && survey.reachOf(node) !== Reach.Never,
    );
    if (!hasVouched && choice.isEmpty) return undefined;

    const buffer = this.#bufferFor(pass);
    viewProjection.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
    buffer.begin(viewProjection.elements, depthRangeOf(camera, renderer));
    this.#vouched?.drawInto(buffer);
    choice.drawInto(buffer, Math.max(TRIANGLES_FOR_A_DRAW * meshes.length, FEWEST_TRIANGLES));
    return buffer;
  }

  #bufferFor({ viewport, depth }: Pass): OcclusionBuffer {
    // Powers of two, so that a window being resized needs few.
    const [width, height] = viewport.map((pixels, axis) =>
      Math.min(2 ** Math.floor(Math.log2(pixels > 1 ? pixels : 1)), LARGEST_BUFFER[axis]),
    );
    const key = `${depth} ${width} ${height}`;
    const buffer = this.#buffers.get(key) ?? new OcclusionBuffer(width, height);
    this.#buffers.set(key, buffer);
    return buffer;
  }
}

/** Ids mostly follow the scene's order, and a list in that order is quicker to cut the scene down to. */
function mergeById(nodes: SceneNode[], subjects: Subject[]): SceneNode[] {
  const merged: SceneNode[] = [];
  let next = 0;
  for (const { node } of subjects) {
    while (next < nodes.length && nodes[next].id < node.id) merged.push(nodes[next++]);
    merged.push(node);
  }
  while (next < nodes.length) merged.push(nodes[next++]);
  return merged;
}
