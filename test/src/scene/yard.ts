// A scene for the core, with any options, eyes and stand-ins.
import { CulledPass } from '../../../src/scene/CulledPass.js';
import { DrawRecord } from '../../../src/scene/DrawRecord.js';
import { PassCuller } from '../../../src/scene/PassCuller.js';
import { Trait } from '../../../src/scene/Trait.js';
import { Eye, type View } from '../../../src/scene/View.js';
import {
  boxAround,
  cornersOf,
  IDENTITY,
  multiply,
  plainProjection,
  scale,
  transform,
  translation,
  transpose,
} from '../../oracle/index.js';
import { CUBE, stretched } from './walker.js';

export const PLAIN = Trait.InPlace | Trait.Hideable;
export const SOLID = PLAIN | Trait.Opaque;
export const UNIT_BOX = [0, 0, 0, 1, 1, 1];
/** It covers the middle half of the picture of an eye at the origin. */
export const WALL = [-5, -5, -11, 5, 5, -10];

export const judged = (traits: number) => ({ judgement: { traits, why: (trait: number) => `trait ${trait}` } });
export const overhang = (parts: object) => ({ overhang: { pixels: 0, length: 0, spread: 0, depthSteps: 0, ...parts } });
export const around = (centre: number[], half = 0.1) => [-half, half].flatMap((by) => centre.map((at) => at + by));
export const corners = (box: number[]) => cornersOf({ min: box.slice(0, 3), max: box.slice(3) });

export function boxUnder(model: number[], box = UNIT_BOX): number[] {
  const { min, max } = boxAround(corners(box).map((corner) => transform(model, corner).slice(0, 3)));
  return [...min, ...max];
}

/** By default it looks down -Z, and sees 90 degrees each way. */
export function eyeAt(place = [0, 0, 0], { turn = IDENTITY, lens = {}, viewport = [256, 256] } = {}): Eye {
  const [view, projection] = [multiply(transpose(turn), translation(scale(place, -1))), plainProjection(lens)];
  const { depthRange = 0, near: znear = 1 } = lens as Record<string, never>;
  return new Eye(multiply(projection, view), depthRange, { view, projection, znear, viewport });
}

const CAMERA = {};

export const viewOf = (changes: Partial<View> = {}): View => ({
  ...{ kind: 'camera', camera: CAMERA, overrideMaterial: null, layers: 1, eyes: [eyeAt()] },
  ...{ depthStep: 2 ** -24, logDepthRange: 0, eyeReach: 0, whyNoOcclusion: undefined },
  ...changes,
});

export const recordOf = (fields = {}, id = 0): DrawRecord => Object.assign(new DrawRecord(id), fields);

export class Yard {
  records: DrawRecord[] = [];
  standIns: DrawRecord[] = [];
  readonly core: PassCuller;
  #ids = 0;

  constructor(options = {}) {
    const defaults = { choosesOccluders: true, hasUserOccluders: false, minPixels: 0, backOff: false };
    this.core = new PassCuller({ ...defaults, ...options });
  }

  /** A solid cube, stretched to a box. */
  add(box: number[], fields = {}, list = this.records): DrawRecord {
    const cube = { hasBox: true, box, isMesh: true, surface: CUBE, model: stretched(box), triangles: 12 };
    list.push(recordOf({ ...cube, ...judged(SOLID), ...fields }, this.#ids++));
    return list.at(-1);
  }

  /** Cubes under these matrices. */
  addInstances(matrices: number[][], fields = {}): DrawRecord {
    const instances = { count: matrices.length, matrices: matrices.flat(), surfaceOf: () => CUBE };
    return this.add(UNIT_BOX, { hasBox: false, hasInstances: true, surface: undefined, instances, ...fields });
  }

  /** Leaves the pass open, as while it is being drawn. */
  open(view: Partial<View> = {}): CulledPass {
    const pass = new CulledPass(viewOf(view), this.records.length, this.records.length);
    this.core.cullPass(pass, () => ({ records: [...this.records], standIns: this.standIns }));
    return pass;
  }

  pass(view: Partial<View> = {}): CulledPass {
    const pass = this.open(view);
    this.core.endPass(pass);
    return pass;
  }

  fateOf(record: DrawRecord, view: Partial<View> = {}) {
    return this.pass(view).fates[this.records.indexOf(record)];
  }
}

/** A wall, and a small crate behind its middle. */
export function walledYard(wallFields = {}, options = {}) {
  const yard = new Yard(options);
  return { yard, wall: yard.add(WALL, wallFields), crate: yard.add(around([1, 2, -20])) };
}
