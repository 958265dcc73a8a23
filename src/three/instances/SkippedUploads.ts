import type { BufferAttribute } from 'three';
import type { Edits } from '../renderer/Edits.js';
import type { InstanceData } from './rows.js';

type Range = BufferAttribute['updateRanges'][number];

/**
 * three.js does not upload the arrays that a culler draws from, so their update ranges would pile up. They are cleared
 * here. Should three.js upload such an array after all, it must then take the whole of it.
 */
export class SkippedUploads {
  /** The version whose ranges were cleared, for each array that three.js has missed an update of. */
  readonly #missed = new Map<InstanceData, number>();

  skip(data: InstanceData): void {
    if (this.#missed.get(data) === data.version) return;
    this.#missed.set(data, data.version);
    data.clearUpdateRanges();
  }

  /** Asks for whole uploads until the edits are taken back. */
  guard(edits: Edits): void {
    for (const data of this.#missed.keys()) {
      const whole = addWholeRange(data);
      edits.onUndo(() => {
        const index = data.updateRanges.indexOf(whole);
        if (index >= 0) data.updateRanges.splice(index, 1);
        else this.#missed.delete(data);
      });
    }
  }

  /** Gives an array back to three.js. */
  release(data: InstanceData): void {
    if (this.#missed.delete(data)) addWholeRange(data);
  }
}

function addWholeRange(data: InstanceData): Range {
  const whole = { start: 0, count: data.array?.length ?? 0 };
  data.updateRanges.push(whole);
  return whole;
}
