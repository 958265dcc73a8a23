import { BoxTest } from './BoxTest.js';
import type { Eye } from './View.js';
import { EVERYWHERE, isAffine, placeBox, worldBox } from './worldBox.js';

/** Some instances of one mesh. */
export interface InstanceList {
  /** A test closes the gaps that it leaves in these. */
  ids: Uint32Array;
  /** What an instance fills before its matrix: min xyz, then max xyz. */
  boxOf(id: number): ArrayLike<number>;
  /** 16 numbers for each id. */
  matrices: ArrayLike<number>;
  /** From the mesh's space to the world. */
  model: ArrayLike<number>;
}

/** Tests the boxes that instances have in the world. */
export class InstanceTest {
  readonly boxes = new BoxTest();
  #passes = new Uint8Array(0);

  /**
   * The ids of those that pass for any of the eyes.
   * @param test One of the tests of `boxes`.
   */
  filter(
    { ids, boxOf, matrices, model }: InstanceList,
    eyes: readonly Eye[],
    test: (eye: Eye, index: number) => Uint32Array,
    marginOf?: (box: ArrayLike<number>) => number,
  ): Uint32Array {
    this.boxes.resize(ids.length);
    for (let place = 0; place < ids.length; place++) {
      placeBox(boxOf(ids[place]), matrices, 16 * ids[place], model);
      this.boxes.put(place, isAffine(matrices, 16 * ids[place]) ? worldBox : EVERYWHERE, marginOf?.(worldBox));
    }
    if (this.#passes.length < ids.length) this.#passes = new Uint8Array(2 * ids.length);
    const passes = this.#passes.fill(0, 0, ids.length);
    for (const [index, eye] of eyes.entries()) for (const place of test(eye, index)) passes[place] = 1;
    let kept = 0;
    for (let place = 0; place < ids.length; place++) {
      ids[kept] = ids[place];
      kept += passes[place];
    }
    return ids.subarray(0, kept);
  }

  largeEnough(list: InstanceList, eyes: readonly Eye[], minPixels: number): Uint32Array {
    return this.filter(list, eyes, (eye) => this.boxes.largeEnough(eye, minPixels));
  }
}
