interface Cut {
  byteOffset: number;
  length: number;
  runs: Float32Array[];
}

/**
 * Cuts an array into views that fit a staging area. Only a whole view can be copied at the speed of memory, and
 * making them every frame would be garbage in proportion to the scene, so those of each buffer are kept.
 */
export class Runs {
  private readonly cuts = new WeakMap<ArrayBufferLike, Cut>();

  constructor(private readonly runLength: number) {}

  of(source: Float32Array): Float32Array[] {
    const { buffer, byteOffset, length } = source;
    const { runLength } = this;
    if (length <= runLength) return [source];
    let cut = this.cuts.get(buffer);
    if (cut?.byteOffset !== byteOffset) {
      cut = { byteOffset, length: 0, runs: [] };
      this.cuts.set(buffer, cut);
    }
    // When only the count of instances changes, the whole runs before the end are still good.
    if (cut.length !== length) {
      cut.runs.length = Math.floor(Math.min(cut.length, length) / runLength);
      for (let at = cut.runs.length * runLength; at < length; at += runLength) {
        cut.runs.push(source.subarray(at, Math.min(at + runLength, length)));
      }
      cut.length = length;
    }
    return cut.runs;
  }
}
