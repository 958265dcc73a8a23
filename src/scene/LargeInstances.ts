import { boxInFrustumPVertex } from '../f64.js';
import { LEAST_SPAN } from '../occlusion/Thrift.js';
import type { DrawRecord, Instances, Surface } from './DrawRecord.js';
import type { Eye } from './View.js';
import { isAffine, placeBox, worldBox } from './worldBox.js';

/** How many instances one run looks through, over all meshes. With more, each mesh is looked through a part at a time. */
const LOOKS_IN_A_RUN = 4096;
/** The most for a mesh that is new, or has doubled. */
const LOOKS_AT_FIRST = 20_000;
/** One that is this share of the size that counts is remembered, as the eye may come nearer before the next look. */
const NEARLY = 0.5;

const min = /* @__PURE__ */ worldBox.subarray(0, 3);
const max = /* @__PURE__ */ worldBox.subarray(3);

/** The square of the share of the picture's height that a box spans, by the area of three of its sides. */
export function squaredSpanOf(box: ArrayLike<number>, { position, height, isPerspective }: Eye): number {
  const x = box[3] - box[0];
  const y = box[4] - box[1];
  const z = box[5] - box[2];
  const squaredDistance =
    (box[0] + x / 2 - position[0]) ** 2 + (box[1] + y / 2 - position[1]) ** 2 + (box[2] + z / 2 - position[2]) ** 2;
  return (x * y + y * z + z * x) / (height * height * (isPerspective ? squaredDistance : 1));
}

/** Remembers which instances of one mesh are large from where an eye is, so that a frame need not look at them all. */
export class LargeInstances {
  #ids: number[] = [];
  /** The first that the next run looks at, and how many there were when the mesh was last new. */
  #next = 0;
  #known = 0;

  /**
   * Visits those that may hide, with `worldBox` set to the box of each.
   * @param total How many instances all meshes in view have.
   */
  forEach(record: DrawRecord, eye: Eye, total: number, visit: (surface: Surface, model: number[]) => void): void {
    const instances = record.instances as Instances;
    const { count, matrices } = instances;
    const isNew = count > 2 * this.#known;
    const share = Math.ceil((count * LOOKS_IN_A_RUN) / (total + 1));
    const looks = record.isUserOccluder ? count : isNew ? LOOKS_AT_FIRST : share;
    const first = looks >= count || this.#next >= count ? 0 : this.#next;
    const end = Math.min(first + looks, count);
    const ids = this.#ids.filter((id) => id < first || (id >= end && id < count));
    for (let id = first; id < end; id++) ids.push(id);
    this.#next = end;
    if (isNew) this.#known = count;

    this.#ids = ids.filter((id) => {
      const surface = instances.surfaceOf(id);
      if (!surface) return false;
      placeBox(surface.box, matrices, 16 * id, record.model);
      const size = record.isUserOccluder ? 1 : squaredSpanOf(worldBox, eye) / LEAST_SPAN ** 2;
      if (size >= 1 && boxInFrustumPVertex(min, max, eye.planes) && keepsWinding(matrices, 16 * id)) {
        visit(surface, product(record.model, matrices, 16 * id));
      }
      return size > NEARLY ** 2;
    });
  }
}

/** A mirrored instance is drawn inside out. */
function keepsWinding(m: ArrayLike<number>, at: number): boolean {
  const x = m[at + 5] * m[at + 10] - m[at + 6] * m[at + 9];
  const y = m[at + 6] * m[at + 8] - m[at + 4] * m[at + 10];
  const z = m[at + 4] * m[at + 9] - m[at + 5] * m[at + 8];
  return isAffine(m, at) && m[at] * x + m[at + 1] * y + m[at + 2] * z > 0;
}

function product(a: ArrayLike<number>, b: ArrayLike<number>, offset: number): number[] {
  const result: number[] = [];
  for (let i = 0; i < 16; i++) {
    const [row, at] = [i & 3, offset + (i & 12)];
    result.push(a[row] * b[at] + a[row + 4] * b[at + 1] + a[row + 8] * b[at + 2] + a[row + 12] * b[at + 3]);
  }
  return result;
}
