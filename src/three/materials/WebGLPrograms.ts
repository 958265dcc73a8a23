// Reads the programs that WebGLRenderer compiles.
import type { Camera, Material, Object3D, Scene, WebGLRenderer } from 'three';
import { Trait } from '../../scene/Trait.js';
import { glslDoubts } from './glslDoubts.js';
import { type Drawable, Kind, kindOf, PLACING } from './kind.js';
import { type PassReader, type Reading, Readings } from './Readings.js';
import { isHooked, isLit } from './state.js';
import { type Doubt, MOVES, NOT_COMPILED, READS_INDEX, SHADOWED, unknownCode, Verdict } from './Verdict.js';

interface Program {
  program: WebGLProgram;
  vertexShader: WebGLShader;
  fragmentShader: WebGLShader;
}

/** What the renderer keeps about a material. */
interface Properties {
  programs?: Map<string, Program>;
  currentProgram?: Program;
  uniforms?: object;
  /** The material's version at its last draw. */
  __version?: number;
}

const SHADER_MATERIAL = unknownCode(MOVES, 'It has a ShaderMaterial or a node material');
const OWN_PROJECTION = unknownCode(MOVES, 'Its onBeforeCompile adds a uniform named projectionMatrix');
const BROKEN: Doubt = { flips: MOVES | Trait.Unnumbered, reason: 'Its shader does not compile.' };
const DEFINED_BY_KIND = {
  INSTANCING: Kind.Instanced,
  BATCHING: Kind.Batched,
  SKINNING: Kind.Skinned,
  MORPHTARGETS: Kind.Morphed,
};

const isCustom = (material: Material): boolean => 'isShaderMaterial' in material || 'isNodeMaterial' in material;

export class WebGLPrograms {
  readonly readings = new Readings();
  readonly #renderer: WebGLRenderer;
  /** By the kind of object. */
  readonly #doubts = new WeakMap<Program, Map<number, Doubt[]>>();
  /** The material's programs when each reading was last brought up to date, and how many there were. */
  readonly #seen = new WeakMap<Reading, { programs: Properties['programs']; count: number }>();

  constructor(renderer: WebGLRenderer) {
    this.#renderer = renderer;
  }

  beginPass(scene: Scene, camera: Camera): PassReader {
    const renderer = this.#renderer;
    const { frame } = renderer.info.render;
    const { clippingPlanes, localClippingEnabled, shadowMap, toneMapping } = renderer;
    const settings = [!scene.fog, !scene.environment, renderer.getRenderTarget() ? -1 : toneMapping];
    settings.push(clippingPlanes.length, localClippingEnabled, shadowMap.enabled && shadowMap.type);
    let lit: Scene | undefined;
    const compile = (object: Drawable, material: Material): boolean => {
      // Once the renderer has begun the frame, `compile` would replace its state.
      if (renderer.info.render.frame !== frame) return false;
      lit ??= withOnlyLights(scene);
      const alone = {
        traverse: (visit: (each: object) => void) => visit({ ...object, material }),
        traverseVisible() {},
      };
      renderer.compile(alone as unknown as Object3D, camera, lit);
      return true;
    };
    return {
      context: `${settings} ${scene.overrideMaterial?.id}`,
      read: (reading, object, _, material) => {
        // It is so even before a light has a shadow, as its program is only then compiled to read one.
        const doubts = isLit(material) && (reading.kind & Kind.ReceivesShadow || isCustom(material)) ? [SHADOWED] : [];
        if (isCustom(material)) doubts.push(SHADER_MATERIAL);
        // For these, only the use of an instance's index is left to learn. Nodes would be built for a copy.
        const isDoubtful = isCustom(material) || isHooked(material);
        const hasIndex = reading.kind & (Kind.Instanced | Kind.Batched) && !('isNodeMaterial' in material);
        if (isDoubtful && !hasIndex) return [...doubts, READS_INDEX];
        const isCurrent =
          this.#catchUp(reading, material) || (compile(object, material) && this.#restart(reading, material));
        return doubts.concat((isCurrent && reading.doubts) || NOT_COMPILED);
      },
    };
  }

  /** The renderer's materials for shadow maps are its own, so they are read as it draws with them. */
  noteShadowDraw(object: Drawable, material: Material, isPointLight: boolean): void {
    const reading = this.#casterReading(object, isPointLight);
    const { currentProgram } = this.#propertiesOf(material);
    if (!currentProgram) return;
    const doubts = isCustom(material) ? [SHADER_MATERIAL] : this.#doubtsOf(currentProgram, reading.kind);
    if (!reading.doubts || doubts.some((doubt) => !reading.doubts?.includes(doubt))) reading.add(doubts);
  }

  /** Judges what an object is drawn with in a shadow map, which has nothing of its own material's shader. */
  judgeCaster(object: Drawable, isPointLight: boolean): Verdict {
    const reading = this.#casterReading(object, isPointLight);
    reading.verdict ??= new Verdict(reading.doubts ?? [NOT_COMPILED]);
    return reading.verdict;
  }

  #casterReading(object: Drawable, isPointLight: boolean): Reading {
    const custom = isPointLight ? object.customDistanceMaterial : object.customDepthMaterial;
    const reading = this.readings.of(custom ?? this, kindOf(object), isPointLight ? 'distance' : 'depth');
    if (custom && reading.version !== custom.version) reading.restart(custom.version);
    return reading;
  }

  #propertiesOf(material: Material): Properties {
    return this.#renderer.properties.get(material) as Properties;
  }

  /** Adds the programs that three.js has compiled by itself, as for a new light. Returns false if the reading is void. */
  #catchUp(reading: Reading, material: Material): boolean {
    const { programs, __version } = this.#propertiesOf(material);
    const seen = this.#seen.get(reading);
    if (!programs || seen?.programs !== programs) return false;
    // Each draw of a transparent material with two sides raises its version.
    if (reading.version !== material.version && !(material.transparent && __version === material.version)) return false;
    if (programs.size > seen.count) {
      const added = [...programs.values()].slice(seen.count).filter((each) => this.#suits(each, reading.kind));
      reading.add(added.flatMap((program) => this.#doubtsOf(program, reading.kind)));
      seen.count = programs.size;
    }
    return true;
  }

  /** Starts the reading again from the program that was just compiled. */
  #restart(reading: Reading, material: Material): boolean {
    const { programs, currentProgram, uniforms = {} } = this.#propertiesOf(material);
    if (!programs || !currentProgram) return false;
    reading.restart(material.version);
    if ('projectionMatrix' in uniforms) reading.add([OWN_PROJECTION]);
    reading.add(this.#doubtsOf(currentProgram, reading.kind));
    this.#seen.set(reading, { programs, count: programs.size });
    return true;
  }

  #suits({ vertexShader }: Program, kind: number): boolean {
    const source = this.#renderer.getContext().getShaderSource(vertexShader) ?? '';
    return Object.entries(DEFINED_BY_KIND).every(
      ([name, bit]) => source.includes(`#define USE_${name}\n`) === !!(kind & bit),
    );
  }

  #doubtsOf(program: Program, kind: number): Doubt[] {
    const byKind = this.#doubts.get(program) ?? new Map<number, Doubt[]>();
    const key = kind & (PLACING | Kind.ReceivesShadow);
    const doubts = byKind.get(key) ?? this.#read(program, kind);
    this.#doubts.set(program, byKind.set(key, doubts));
    return doubts;
  }

  #read({ program, vertexShader, fragmentShader }: Program, kind: number): Doubt[] {
    const gl = this.#renderer.getContext();
    // This waits for the driver, as three.js would before its first draw in this same frame.
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) return [BROKEN];
    try {
      return glslDoubts(gl.getShaderSource(vertexShader) ?? '', gl.getShaderSource(fragmentShader) ?? '', kind);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      return [unknownCode(NOT_COMPILED.flips, `Its shader has ${error.message}, which cannot be followed`)];
    }
  }
}

/** `compile` looks for lights in the whole scene at each call. This stand-in has found them once. */
function withOnlyLights(scene: Scene): Scene {
  const lights: Object3D[] = [];
  scene.traverseVisible((object) => 'isLight' in object && lights.push(object));
  return Object.assign(Object.create(scene), { traverseVisible: (visit: () => void) => lights.forEach(visit) });
}
