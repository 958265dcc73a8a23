import type { Texture } from '../../../codegen/backends/runtime/textures.js';
import { type NamedLeaf, namedLeaves } from '../../../codegen/ir/leaves.js';
import { plausibleRange } from '../../../codegen/ir/plausibleRanges.js';
import { taggedRange } from '../../../codegen/ir/ranges.js';

import { inputsOf, type Parameter, scalarCount, typeName } from '../../../codegen/ir/types.js';
import type { Batch } from '../../shared/gpu.js';
import { writeCall } from '../../shared/leaves.js';
import type { Contract, Plan, PlannedFunction } from '../../shared/plan.js';
import { Random } from '../../shared/random.js';
import { boxOf, type Convention, conventionOf, type Subject, stretched } from './conventions.js';
import { BOUNDARY_VIEWS, randomView } from './drawnViews.js';
import { pixelAxisOf, QuadMaker, type RangedLeaf } from './quads.js';
import { defaultRange, drawBoundary, drawPixelCentre, drawRandom, FOCUSES, type Range } from './ranges.js';
import { sceneViews } from './sceneViews.js';
import { drawTexture } from './textures.js';
import type { ObjectView } from './views.js';

/** The streams of a seed. Views have their own, so that all variants of a family see the same ones. */
const STREAM = { view: 0, arguments: 1, texture: 2, uniforms: 3, wrap: 4, quad: 5 };
/** Cases in a row that have the same uniforms, and so share a draw: among the drawn ones, and in the scene. */
const DRAWN_RUN = 8;
const SCENE_RUN = 256;

const WRAPS = ['clamp', 'repeat', 'mirror'] as const;

/**
 * What a fragment shader reads, and what 16 bits must hold, gets the range that its name suggests: with colours or
 * coordinates from -10 to 10, sound code would overflow. A parameter whose name says nothing keeps the default.
 */
function suggestedRange(leaf: NamedLeaf, parameter: Parameter, planned: PlannedFunction): Range | undefined {
  if (!(planned.inFragmentShader && parameter.storage) && !parameter.precision) return undefined;
  const range = plausibleRange(leaf, parameter);
  return parameter.storage || !['guess', 'choice'].includes(range.meaning) ? range : undefined;
}

/** Whether a leaf is the first of three that are taken for a unit vector. */
function startsDirection({ name, range }: RangedLeaf, i: number, leaves: RangedLeaf[]): boolean {
  return range.meaning === 'direction' && name.endsWith('.x') && leaves[i + 2]?.range.meaning === 'direction';
}

function normalize(vector: Float64Array): void {
  const length = Math.hypot(...vector);
  vector.set(length > 0 ? vector.map((component) => component / length) : [0, 0, 1]);
}

/**
 * The arguments that one function is checked on: first `drawnCount` random and boundary cases in turn, then those
 * of the scene. A case follows from the seed and its index alone.
 */
export class Cases {
  readonly leaves: NamedLeaf[];
  /** By leaf: the range that was given for it, or that its name suggests. */
  readonly tagged: (Range | undefined)[];
  /** The inputs whose range was guessed from their name. */
  readonly guessed: string[];
  readonly textures: Texture[];
  readonly drawnCount: number;
  readonly count: number;
  private readonly conventional: { convention: Convention; start: number }[] = [];
  /** The leaves that no convention fills, or that a tag overrides. */
  private readonly rangedArguments: RangedLeaf[];
  private readonly rangedUniforms: RangedLeaf[];
  /** Set if a call is a quad. Cases are then drawn for its first pixel. */
  private readonly quads: QuadMaker | undefined;
  private readonly drawnLeaves: number;
  private readonly onlyUniforms: boolean;
  private readonly sceneView: (index: number) => ObjectView;
  private readonly needs: Contract['camera'];
  private readonly takesViewProjection: boolean;
  /** The frustum tests that promise to treat a huge box like any other. */
  private readonly takesHuge: boolean;

  constructor(
    private readonly plan: Plan,
    private readonly planned: PlannedFunction,
  ) {
    const { kernel, contract, source } = planned;
    const parameters = inputsOf(kernel.pixel ?? kernel.signature);
    const leaves = parameters.flatMap((parameter) => namedLeaves([parameter]).map((leaf) => ({ ...leaf, parameter })));
    this.leaves = namedLeaves(inputsOf(kernel.signature));
    this.drawnLeaves = leaves.length;
    this.textures = drawTextures(plan, planned);

    const conventions = parameters.map(conventionOf);
    const isTelling = planned.inFragmentShader !== 'entry' && conventions.some((convention) => convention?.telling);
    const geometric = source === 'catalogue' || isTelling;
    const filled = leaves.map(() => false);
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
    const tagged = leaves.map(
      (leaf, i) =>
        taggedRange(contract.ranges, leaf) ?? (filled[i] ? undefined : suggestedRange(leaf, leaf.parameter, planned)),
    );
    const ranged = leaves.flatMap((leaf, index) => {
      const range = tagged[index] ?? (filled[index] ? undefined : defaultRange(leaf, planned.smallIntegers));
      return range ? [{ ...leaf, index, range }] : [];
    });
    const guesses = ranged.filter(({ range, scalar }) => 'meaning' in range && scalar !== 'bool');
    this.guessed = [...new Set(guesses.map(({ parameter }) => parameter.name))];
    this.rangedArguments = ranged.filter(({ parameter }) => parameter.storage !== 'uniform');
    this.rangedUniforms = ranged.filter(({ parameter }) => parameter.storage === 'uniform');
    this.onlyUniforms = parameters.every(({ storage }) => storage === 'uniform');
    this.quads = kernel.pixel && new QuadMaker(kernel.pixel, this.rangedArguments);
    this.tagged = this.quads?.copied(tagged) ?? tagged;

    const takes = (wanted: string): boolean => parameters.some(({ name }) => name === wanted);
    this.takesViewProjection = takes('vp');
    this.takesHuge = planned.recommended && source === 'catalogue' && takes('planes') && takes('bmin');
    this.needs = takes('P00') ? 'symmetric' : contract.camera;
    this.sceneView = sceneViews(plan.scene, this.needs);
    this.drawnCount = this.leaves.length === 0 ? 1 : Math.ceil(plan.cases.drawn / (this.quads ? 4 : 1));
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

  isBoundary(index: number): boolean {
    return index < this.drawnCount && index % 2 === 1;
  }

  private boundaryKind(index: number): (typeof BOUNDARY_VIEWS)[number] {
    return BOUNDARY_VIEWS[(index >> 1) % BOUNDARY_VIEWS.length];
  }

  private viewOf(index: number): ObjectView {
    if (index >= this.drawnCount) return this.sceneView(index - this.drawnCount);
    const draw = this.isBoundary(index) ? this.boundaryKind(index)[1] : randomView;
    return draw(new Random(this.plan.seed, STREAM.view, index), this.needs);
  }

  /** Where a case comes from, for a report. */
  origin(index: number): string {
    if (index >= this.drawnCount) {
      const object = (index - this.drawnCount) % this.plan.scene.objects.length;
      return `scene object ${object}, camera "${this.viewOf(index).viewpoint.camera.name}"`;
    }
    if (!this.isBoundary(index)) return `random case ${index}`;
    return `boundary case ${index}${this.conventional.length > 0 ? `, ${this.boundaryKind(index)[0]}` : ''}`;
  }

  private fill(index: number, values: Float64Array): void {
    const random = new Random(this.plan.seed, STREAM.arguments, index);
    if (this.conventional.length > 0) {
      const view = this.viewOf(index);
      const subject: Subject = {
        viewpoint: view.viewpoint,
        object: view.object,
        radius: view.radius,
        // Only the recommended functions promise anything about an empty box.
        empty: view.empty && this.planned.recommended,
        box: stretched(boxOf(view, this.planned.contract.space), this.takesHuge ? view.stretch : undefined),
        random,
        takesViewProjection: this.takesViewProjection,
      };
      for (const { convention, start } of this.conventional) values.set(convention.value(subject), start);
    }
    const isDrawn = index < this.drawnCount;
    this.drawLeaves(this.rangedArguments, random, isDrawn, this.isBoundary(index), values);
    if (this.rangedUniforms.length === 0) return;
    const run = this.onlyUniforms ? index : Math.floor(index / (isDrawn ? DRAWN_RUN : SCENE_RUN));
    const ofRun = new Random(this.plan.seed, STREAM.uniforms, run);
    this.drawLeaves(this.rangedUniforms, ofRun, isDrawn, isDrawn && run % 2 === 1, values);
  }

  private drawLeaves(
    leaves: RangedLeaf[],
    random: Random,
    focused: boolean,
    atBoundary: boolean,
    values: Float64Array,
  ): void {
    const focus = focused ? random.pick(FOCUSES) : FOCUSES[0];
    let previous = 0;
    for (const leaf of leaves) {
      const { index, scalar, range } = leaf;
      // The ends of a guess, such as a radius of 0, would be faults of our own making.
      const isExtreme = atBoundary && range.meaning !== 'guess';
      if (pixelAxisOf(leaf) >= 0) previous = drawPixelCentre(random, range);
      else
        previous = isExtreme
          ? drawBoundary(random, scalar, range, previous)
          : drawRandom(random, scalar, range, range.meaning === 'direction' ? FOCUSES[0] : focus);
      values[index] = previous;
    }
    for (const { index } of leaves.filter(startsDirection)) normalize(values.subarray(index, index + 3));
  }

  batch(count: number, indexOf: (call: number) => number): Batch {
    const inputs = new Uint32Array(count * this.leaves.length);
    const values = new Float64Array(this.drawnLeaves);
    for (let i = 0; i < count; i++) {
      const index = indexOf(i);
      this.fill(index, values);
      const quad = this.quads?.spread(values, new Random(this.plan.seed, STREAM.quad, index), this.isBoundary(index));
      writeCall(inputs, i, this.leaves, quad ?? values);
    }
    return { count, inputs, textures: this.textures };
  }
}

function drawTextures({ seed }: Plan, { kernel, contract, source }: PlannedFunction): Texture[] {
  const samplers = kernel.signature.parameters.filter(({ type }) => type.kind === 'sampler');
  return samplers.map(({ name, type }, i) => {
    const { filter, hasMipmaps, wrap = new Random(seed, STREAM.wrap, i).pick(WRAPS) } = contract.samplers[i];
    const range = taggedRange(contract.ranges, { name, scalar: 'float' });
    const channels = source === 'catalogue' ? 1 : 4;
    const texture = drawTexture(new Random(seed, STREAM.texture, i), {
      samplerType: typeName(type),
      channels,
      filter,
      wrap,
      range,
    });
    return hasMipmaps ? texture : { ...texture, levels: texture.levels.slice(0, 1) };
  });
}
