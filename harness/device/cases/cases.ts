import type { Texture } from '../../../codegen/backends/runtime/textures.js';
import { taggedRange } from '../../../codegen/ir/ranges.js';
import { inputsOf, scalarCount } from '../../../codegen/ir/types.js';
import type { Batch } from '../../shared/gpu.js';
import { type NamedLeaf, namedLeaves, writeCall } from '../../shared/leaves.js';
import type { Contract, Plan, PlannedFunction } from '../../shared/plan.js';
import { boxOf, type Convention, conventionOf, type Subject } from './conventions.js';
import { BOUNDARY_SHOTS, randomShot } from './drawnShots.js';
import { Random } from './random.js';
import { defaultRange, drawBoundary, drawRandom, FOCUSES, type Range } from './ranges.js';
import { sceneShots } from './sceneShots.js';
import type { Shot } from './shots.js';
import { drawTexture } from './textures.js';

/** The streams of a seed. Shots have their own, so that all variants of a family see the same ones. */
const STREAM = { shot: 0, arguments: 1, texture: 2 };

/**
 * The arguments that one function is checked on: first `drawnCount` random and boundary cases in turn, then those
 * of the scene. A case follows from the seed and its index alone.
 */
export class Cases {
  readonly leaves: NamedLeaf[];
  /** By leaf: what a tag allows. */
  readonly tagged: (Range | undefined)[];
  readonly textures: Texture[];
  readonly drawnCount: number;
  readonly count: number;
  private readonly conventional: { convention: Convention; start: number }[] = [];
  /** The leaves that no convention fills, or that a tag overrides. */
  private readonly ranged: { index: number; range: Range }[];
  private readonly sceneShot: (index: number) => Shot;
  private readonly needs: Contract['camera'];
  private readonly takesViewProjection: boolean;

  constructor(
    private readonly plan: Plan,
    private readonly planned: PlannedFunction,
  ) {
    const { kernel, contract, source } = planned;
    const parameters = inputsOf(kernel.signature);
    this.leaves = namedLeaves(parameters);
    this.tagged = this.leaves.map((leaf) => taggedRange(contract.ranges, leaf));
    this.textures = kernel.signature.parameters
      .filter(({ type }) => type.kind === 'sampler')
      .map((_, i) => drawTexture(new Random(plan.seed, STREAM.texture, i), source === 'catalogue' ? 1 : 4));

    const conventions = parameters.map(conventionOf);
    const geometric = source === 'catalogue' || conventions.some((convention) => convention?.telling);
    const filled = this.leaves.map(() => false);
    let start = 0;
    parameters.forEach(({ type }, i) => {
      const convention = conventions[i];
      const end = start + scalarCount(type);
      if (geometric && convention) {
        this.conventional.push({ convention, start });
        filled.fill(true, start, end);
      }
      start = end;
    });
    this.ranged = this.leaves.flatMap(({ scalar }, index) => {
      const range = this.tagged[index] ?? (filled[index] ? undefined : defaultRange(scalar, planned.smallIntegers));
      return range ? [{ index, range }] : [];
    });

    const takes = (wanted: string): boolean => parameters.some(({ name }) => name === wanted);
    this.takesViewProjection = takes('vp');
    this.needs = takes('P00') ? 'symmetric' : contract.camera;
    this.sceneShot = sceneShots(plan.scene, this.needs);
    this.drawnCount = this.leaves.length === 0 ? 1 : plan.cases.drawn;
    this.count = this.drawnCount + this.countSceneCases();
  }

  private countSceneCases(): number {
    const { objects, cameras } = this.plan.scene;
    if (this.conventional.length === 0) return 0;
    const usesCamera =
      this.planned.contract.space === 'view' || this.conventional.some(({ convention }) => convention.ofCamera);
    const pairs = objects.length * (usesCamera ? cameras.length : 1);
    return Math.max(Math.min(pairs, this.plan.cases.scene), objects.length);
  }

  private isBoundary(index: number): boolean {
    return index < this.drawnCount && index % 2 === 1;
  }

  private boundaryKind(index: number): (typeof BOUNDARY_SHOTS)[number] {
    return BOUNDARY_SHOTS[(index >> 1) % BOUNDARY_SHOTS.length];
  }

  private shot(index: number): Shot {
    if (index >= this.drawnCount) return this.sceneShot(index - this.drawnCount);
    const draw = this.isBoundary(index) ? this.boundaryKind(index)[1] : randomShot;
    return draw(new Random(this.plan.seed, STREAM.shot, index), this.needs);
  }

  /** Where a case comes from, for a report. */
  origin(index: number): string {
    if (index >= this.drawnCount) {
      const object = (index - this.drawnCount) % this.plan.scene.objects.length;
      return `scene object ${object}, camera "${this.shot(index).viewpoint.camera.name}"`;
    }
    if (!this.isBoundary(index)) return `random case ${index}`;
    return `boundary case ${index}${this.conventional.length > 0 ? `, ${this.boundaryKind(index)[0]}` : ''}`;
  }

  private fill(index: number, values: Float64Array): void {
    const random = new Random(this.plan.seed, STREAM.arguments, index);
    if (this.conventional.length > 0) {
      const shot = this.shot(index);
      const subject: Subject = {
        viewpoint: shot.viewpoint,
        object: shot.object,
        radius: shot.radius,
        // Only the recommended functions promise anything about an empty box.
        empty: shot.empty && this.planned.recommended,
        box: boxOf(shot, this.planned.contract.space),
        random,
        takesViewProjection: this.takesViewProjection,
      };
      for (const { convention, start } of this.conventional) values.set(convention.value(subject), start);
    }
    const focus = index < this.drawnCount ? random.pick(FOCUSES) : FOCUSES[0];
    const atBoundary = this.isBoundary(index);
    let previous = 0;
    for (const { index: leaf, range } of this.ranged) {
      const { scalar } = this.leaves[leaf];
      previous = atBoundary ? drawBoundary(random, scalar, range, previous) : drawRandom(random, scalar, range, focus);
      values[leaf] = previous;
    }
  }

  batch(count: number, indexOf: (call: number) => number): Batch {
    const inputs = new Uint32Array(count * this.leaves.length);
    const values = new Float64Array(this.leaves.length);
    for (let i = 0; i < count; i++) {
      this.fill(indexOf(i), values);
      writeCall(inputs, i, this.leaves, values);
    }
    return { count, inputs, textures: this.textures };
  }
}
