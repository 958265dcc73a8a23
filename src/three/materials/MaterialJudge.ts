import type { Camera, Material, Scene } from 'three';
import { isWebGL, type Renderer } from '../renderer/pass.js';
import { type Drawable, kindOf } from './kind.js';
import { NodePrograms, type NodeRendererInternals } from './NodePrograms.js';
import type { PassReader } from './Readings.js';
import { addStateDoubts, INVISIBLE } from './state.js';
import { Verdict } from './Verdict.js';
import { WebGLPrograms } from './WebGLPrograms.js';

const NOT_DRAWN = /* @__PURE__ */ new Verdict([INVISIBLE]);
const judges = /* @__PURE__ */ new WeakMap<Renderer, MaterialJudge>();

/**
 * Says what may be done with an object, given all that it is drawn with. Its material's settings are read in each pass,
 * and the shader that the renderer really compiled is read once. Whatever is not known to be safe is a doubt.
 */
export class MaterialJudge {
  readonly programs: WebGLPrograms | NodePrograms;

  static of(renderer: Renderer): MaterialJudge {
    const judge = judges.get(renderer) ?? new MaterialJudge(renderer);
    judges.set(renderer, judge);
    return judge;
  }

  private constructor(renderer: Renderer) {
    this.programs = isWebGL(renderer)
      ? new WebGLPrograms(renderer)
      : new NodePrograms(renderer as unknown as NodeRendererInternals);
  }

  /** Call it before the renderer walks the scene. Until that walk, the result can have new materials compiled. */
  beginPass(scene: Scene, camera: Camera): PassJudge {
    return new PassJudge(this.programs, this.programs.beginPass(scene, camera), scene.overrideMaterial ?? null);
  }

  /** Lets go of the renderer until the next pass. */
  dispose(): void {
    if (this.programs instanceof NodePrograms) this.programs.dispose();
  }
}

/** Judges each material once in a pass, for each kind of object. */
export class PassJudge {
  /** Stands for the pass, without keeping its scene alive. */
  readonly #stamp = {};

  constructor(
    private readonly programs: MaterialJudge['programs'],
    private readonly reader: PassReader,
    private readonly override: Material | null,
  ) {}

  judge(object: Drawable, material = object.material): Verdict {
    const kind = kindOf(object);
    if (!Array.isArray(material)) return this.#judgeOne(object, kind, material);
    let verdict = this.#judgeOne(object, kind, material[0]);
    for (let i = 1; i < material.length; i++) {
      const { traits, vouched, doubts } = this.#judgeOne(object, kind, material[i]);
      if (traits !== verdict.traits || vouched !== verdict.vouched)
        verdict = new Verdict(verdict.doubts.concat(doubts));
    }
    return verdict;
  }

  #judgeOne(object: Drawable, kind: number, own: Material | undefined): Verdict {
    if (!own?.visible) return NOT_DRAWN;
    const { programs, override, reader } = this;
    const reading = programs.readings.of(own, kind, reader.context);
    if (reading.pass !== this.#stamp || !reading.verdict) {
      const drawn = override && own.allowOverride !== false ? override : own;
      const doubts = [...reader.read(reading, object, own, drawn)];
      reading.verdict = new Verdict(addStateDoubts(doubts, own, drawn, override, programs instanceof WebGLPrograms));
      reading.pass = this.#stamp;
    }
    return reading.verdict;
  }
}
