// Drives the core of the scene culler with no engine.
import { CulledPass } from '../../../src/scene/CulledPass.js';
import { DrawRecord, type Surface } from '../../../src/scene/DrawRecord.js';
import { PassCuller } from '../../../src/scene/PassCuller.js';
import { Trait } from '../../../src/scene/Trait.js';
import { Eye } from '../../../src/scene/View.js';
import { placeBox, worldBox } from '../../../src/scene/worldBox.js';
import { IDENTITY, multiply, plainProjection, scaling, translation } from '../../oracle/index.js';
import { boxShape, type Shape } from '../occlusion/shapes.js';

const SOLID = { traits: Trait.InPlace | Trait.Hideable | Trait.Opaque, why: () => '' };

/** `trianglesRead` counts what has been asked of it. */
export function surfaceOf({ positions, indices }: Shape, isEdited = false): Surface & { trianglesRead: number } {
  const along = (axis: number) => positions.filter((_, i) => i % 3 === axis);
  const ends = [Math.min, Math.max].flatMap((end) => [0, 1, 2].map((axis) => along(axis).reduce((a, b) => end(a, b))));
  return {
    triangles: indices.length / 3,
    doubleSided: false,
    isEdited,
    box: ends,
    trianglesRead: 0,
    read(first, count, corners) {
      this.trianglesRead += count;
      for (let i = 0; i < 9 * count; i++) corners[i] = positions[3 * indices[3 * first + Math.floor(i / 3)] + (i % 3)];
      return true;
    },
  };
}

export const CUBE = surfaceOf(boxShape([0, 0, 0, 1, 1, 1]));
/** The matrix that takes CUBE to a box. */
export const stretched = ([x, y, z, ...far]: number[]) =>
  multiply(translation([x, y, z]), scaling([far[0] - x, far[1] - y, far[2] - z]));

export class Walker {
  records: DrawRecord[] = [];
  readonly #core: PassCuller;
  #ids = 0;
  #frames = 0;

  constructor(backOff = true) {
    this.#core = new PassCuller({ choosesOccluders: true, hasUserOccluders: false, minPixels: 0, backOff });
  }

  add(surface: Surface, model = IDENTITY): DrawRecord {
    const record = Object.assign(new DrawRecord(this.#ids++), { judgement: SOLID, hasBox: true, isMesh: true });
    this.records.push(record);
    return this.place(record, surface, model);
  }

  place(record: DrawRecord, surface: Surface, model = IDENTITY): DrawRecord {
    placeBox(surface.box, model, 0);
    record.box.splice(0, 6, ...worldBox);
    Object.assign(record, { surface, model, triangles: surface.triangles }).noteChange();
    return record;
  }

  /** Small cubes in a patch of the view at this distance. */
  addCrates(count: number, z: number): DrawRecord[] {
    return Array.from({ length: count }, (_, i) => {
      const [x, y] = [(i % 20) / 5 - 2, (Math.floor(i / 20) % 20) / 5 - 2];
      return this.add(CUBE, stretched([x, y, z, x + 0.1, y + 0.1, z + 0.1]));
    });
  }

  /** The eye is near the origin and looks down -Z. By default it sways a little from frame to frame. */
  frame(view = translation([0.01 * (this.#frames++ % 2), 0, 0]), projection = plainProjection()): CulledPass {
    const { records } = this;
    const eye = new Eye(multiply(projection, view), 0, { view, projection, znear: 1, viewport: [512, 288] });
    const depth = { depthStep: 2 ** -24, logDepthRange: 0, eyeReach: 0, whyNoOcclusion: undefined };
    const pass = new CulledPass(
      { kind: 'camera', camera: this, overrideMaterial: null, layers: 1, eyes: [eye], ...depth },
      records.length,
      records.length,
    );
    this.#core.cullPass(pass, () => ({ records, standIns: [] }));
    this.#core.endPass(pass);
    return pass;
  }

  frames(count: number): CulledPass[] {
    return Array.from({ length: count }, () => this.frame());
  }
}
