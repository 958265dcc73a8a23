/** `WebGPURenderer` uploads only the attributes that a shader reads, so a pass with an override material may not do. */
export const Upload = { OwnMaterial: 1, Override: 2, Shadow: 4 } as const;

/** Notices when any of the arrays or textures of a geometry or a material has changed since it was last uploaded. */
export class Uploads {
  /** Each thing, then its version. */
  readonly #known: unknown[] = [];
  readonly #list: (uploads: Uploads) => void;
  #next = 0;
  #pass = 0;
  #due = 0;

  /** @param list Calls `note` for each thing. */
  constructor(list: (uploads: Uploads) => void) {
    this.#list = list;
  }

  note(thing: unknown, version: number): void {
    const known = this.#known;
    if (known[this.#next] !== thing || known[this.#next + 1] !== version) {
      known[this.#next] = thing;
      known[this.#next + 1] = version;
      this.#due = Upload.OwnMaterial | Upload.Override | Upload.Shadow;
    }
    this.#next += 2;
  }

  /** Takes on the upload, if one is due. The caller must then have it made in this pass. */
  claim(pass: number, kind: number): boolean {
    if (this.#pass !== pass) {
      this.#pass = pass;
      this.#next = 0;
      this.#list(this);
    }
    const isDue = (this.#due & kind) !== 0;
    this.#due &= ~kind;
    return isDue;
  }
}
