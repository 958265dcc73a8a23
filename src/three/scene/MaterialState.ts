import type { Material, Plane, ShaderMaterial, Side, Texture } from 'three';
import { FINE_DEPTH_STEP } from '../../scene/Margins.js';
import { materialsOf } from '../materials/state.js';
import { planesOf } from './Routes.js';
import { Uploads } from './Uploads.js';

/** What a pass adds to every material. */
export interface MaterialSetting {
  readonly number: number;
  readonly override: Material | null;
  readonly clippingPlanes: readonly Plane[];
  /** Whether the planes of materials count. */
  readonly clipsLocally: boolean;
  readonly pixelRatio: number;
  readonly depthStep: number;
  /** The size in pixels of a point of size 1 at a distance of 1. */
  readonly pointScale: number;
}

/** The fields of three.js's materials that widen what is drawn. */
interface Widths {
  wireframe?: boolean;
  wireframeLinewidth?: number;
  linewidth?: number;
  size?: number;
  sizeAttenuation?: boolean;
}

/** With one of these a material is drawn after the opaque ones, though it is not `transparent`. */
const LATE_FIELDS = ['transmission', 'transmissionNode', 'backdropNode'];

/** Through these a node material may keep something from each draw for the next, as `velocity` does. */
const OUTPUT_SLOTS = ['mrtNode', 'outputNode', 'fragmentNode', 'colorNode'];

/** Where a material, or an array of them, puts what it draws. Whether it is safe at all is for the judge to say. */
export class MaterialState {
  /** Not set if the materials differ in it. */
  side: Side | undefined = undefined;
  planes: readonly Plane[] = [];
  /** The same as numbers, if there are any. */
  planeNumbers: number[] | undefined = undefined;
  pushedBack: [factor: number, units: number] | undefined = undefined;
  /** How many steps of depth it is pulled forward by. A negative factor has no bound. */
  pulledForward = 0;
  isWireframe = false;
  /** Of a line or a point, in pixels. That of an attenuated point is at a distance of 1. */
  width = 0;
  isAttenuated = false;
  isOverridden = false;
  /** Whether any of them is drawn with the opaque objects, and whether any is drawn after those. */
  isEarly = false;
  isLate = false;
  isShown = false;
  readonly uploads = new Uploads((uploads) => {
    for (const material of materialsOf(this)) {
      uploads.note(material, material.version);
      for (const texture of this.#texturesOf(material)) uploads.note(texture, texture.version);
    }
  });
  #pass = 0;
  readonly #textureSlots = new Map<Material, { version: number; slots: string[] }>();

  constructor(readonly material: Material | Material[]) {}

  get hasOutputNodes(): boolean {
    return materialsOf(this).some((material) => OUTPUT_SLOTS.some((slot) => Reflect.get(material, slot)));
  }

  refresh(setting: MaterialSetting): this {
    if (this.#pass === setting.number) return this;
    this.#pass = setting.number;
    this.planes = setting.clippingPlanes;
    this.pushedBack = undefined;
    this.pulledForward = this.width = 0;
    this.isWireframe = this.isOverridden = this.isEarly = this.isLate = this.isShown = false;
    const { material } = this;
    if (Array.isArray(material)) materialsOf(this).forEach((each, index) => void this.#add(each, setting, index === 0));
    else this.#add(material, setting, true);
    this.planeNumbers = numbersOf(this.planes);
    return this;
  }

  #add(own: Material, setting: MaterialSetting, isFirst: boolean): void {
    const { override, clipsLocally, pixelRatio, pointScale } = setting;
    // Older releases have no such flag, and override all.
    const drawn = override && (own.allowOverride !== false || !('allowOverride' in override)) ? override : own;
    this.side = isFirst || this.side === drawn.side ? drawn.side : undefined;
    this.isOverridden ||= drawn !== own;
    this.isEarly ||= !own.transparent;
    this.isLate ||= own.transparent || LATE_FIELDS.some((field) => Reflect.get(own, field));
    this.isShown ||= own.visible;
    if (clipsLocally && own.clippingPlanes) this.planes = [...new Set([...this.planes, ...planesOf(own)])];
    if (clipsLocally && drawn !== own && drawn.clippingPlanes) this.planes = [...this.planes, ...planesOf(drawn)];
    if (drawn.polygonOffset) this.#addOffset(drawn, setting);

    const { wireframe = false, wireframeLinewidth = 1, linewidth = 1, size, sizeAttenuation } = drawn as Widths;
    this.isWireframe ||= wireframe;
    this.isAttenuated = sizeAttenuation === true;
    const pointSize = (size ?? 1) * (this.isAttenuated ? pointScale : 1);
    this.width = Math.max(this.width, pixelRatio * Math.max(wireframeLinewidth, linewidth, pointSize));
  }

  #addOffset(
    { polygonOffsetFactor: factor, polygonOffsetUnits: units }: Material,
    { depthStep }: MaterialSetting,
  ): void {
    // A unit is the least that the GPU is sure to resolve, which may be twice a step.
    this.pulledForward = Math.max(this.pulledForward, factor >= 0 ? -2 * units : Infinity);
    const [mostFactor, mostUnits] = this.pushedBack ?? [0, 0];
    this.pushedBack = [Math.max(mostFactor, factor), Math.max(mostUnits, (units * depthStep) / FINE_DEPTH_STEP)];
  }

  /** A slot can only be filled or emptied along with `needsUpdate`. Its texture may be replaced at any time. */
  #texturesOf(material: Material): Texture[] {
    let known = this.#textureSlots.get(material);
    if (known?.version !== material.version) {
      const slots = Object.keys(material).filter((key) => Reflect.get(material, key)?.isTexture);
      known = { version: material.version, slots };
      this.#textureSlots.set(material, known);
    }
    const values = known.slots.map((slot) => Reflect.get(material, slot));
    const { uniforms } = material as ShaderMaterial;
    for (const name in uniforms) values.push(uniforms[name]?.value);
    return values.filter((value) => value?.isTexture);
  }
}

export function numbersOf(planes: readonly Plane[]): number[] | undefined {
  return planes.length > 0
    ? planes.flatMap(({ normal, constant }) => [normal.x, normal.y, normal.z, constant])
    : undefined;
}
