import type { BufferAttribute, InstancedBufferAttribute, InstancedMesh } from 'three';
import type { Edits } from '../renderer/Edits.js';
import { inheriting } from './LevelObjects.js';
import type { InstanceData, Rows } from './rows.js';

type Range = BufferAttribute['updateRanges'][number];

/**
 * three.js does not upload the arrays that a culler draws from, so their update ranges would pile up. They are cleared
 * here. Should three.js upload such an array after all, it must then take the whole of it.
 */
export class SkippedUploads {
  /** The rows that three.js has missed an update of, and the version whose ranges were cleared. */
  readonly #missed = new Map<InstanceData, { rows: Rows; version: number; hidden?: InstancedBufferAttribute }>();

  skip(rows: Rows): void {
    const { data } = rows;
    const missed = this.#missed.get(data);
    if (missed?.version === data.version) return;
    if (missed) missed.version = data.version;
    else this.#missed.set(data, { rows, version: data.version });
    data.clearUpdateRanges();
  }

  /**
   * Spares `WebGLRenderer` the upload of a skipped attribute, which it makes during its walk. It is shown one that seems to
   * be on the GPU already. An `LOD`'s update, which runs meanwhile, can edit the real one through that.
   */
  hideInWalk(mesh: InstancedMesh, name: 'instanceMatrix' | 'instanceColor', walkEdits: Edits): void {
    const real = mesh[name];
    const missed = real && this.#missed.get(real);
    if (!missed) return;
    missed.hidden ??= inheriting(real, {
      isGLBufferAttribute: true,
      set needsUpdate(value: boolean) {
        real.needsUpdate = value;
      },
    });
    walkEdits.set(mesh, name, missed.hidden);
  }

  /** Asks for whole uploads until the edits are taken back. */
  guard(edits: Edits): void {
    for (const [data, missed] of this.#missed) {
      const { rows, version } = missed;
      if (data.array?.length === 0) edits.set(data, 'array', rows.array);
      const whole = addWholeRange(rows);
      edits.onUndo(() => {
        const index = data.updateRanges.indexOf(whole);
        if (index >= 0) data.updateRanges.splice(index, 1);
        else if (missed.version === version) this.#missed.delete(data);
      });
    }
  }

  /** Gives an array back to three.js. If its buffer has been detached meanwhile, the copy takes its place. */
  release(rows: Rows): void {
    const { data } = rows;
    if (!this.#missed.delete(data)) return;
    if (data.array?.length === 0) data.array = rows.array;
    addWholeRange(rows);
  }
}

function addWholeRange({ data }: Rows): Range {
  const whole = { start: 0, count: data.array?.length ?? 0 };
  data.updateRanges.push(whole);
  return whole;
}
