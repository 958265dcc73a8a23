import type { BufferGeometry, Side } from 'three';
import type { Surface } from '../../scene/DrawRecord.js';
import { Shape, versionOf } from '../Shape.js';
import { OBJECT } from './reasons.js';
import { cornerCount, GeometrySurface } from './surfaces.js';
import { Uploads } from './Uploads.js';

/** Some 0.1 ms of work. Until an edited geometry has been measured whole, its meshes are left to three.js. */
const VERTICES_MEASURED_IN_A_PASS = 16_384;

/** The kinds of attribute whose array need not be what the GPU reads for each vertex. */
interface AttributeFlags {
  isStorageBufferAttribute?: true;
  isInstancedBufferAttribute?: true;
  isGLBufferAttribute?: true;
  data?: { isInstancedInterleavedBuffer?: true };
}

const isUnlikeItsArray = (attribute: AttributeFlags | null | undefined): boolean =>
  !!attribute &&
  !!(
    attribute.isStorageBufferAttribute ||
    attribute.isInstancedBufferAttribute ||
    attribute.isGLBufferAttribute ||
    attribute.data?.isInstancedInterleavedBuffer
  );

/** What is known of one geometry. However many objects share it, it is looked at once in a pass. */
export class GeometryState {
  /** Its vertices, once they have stayed the same from one pass to the next. */
  shape: Shape | undefined = undefined;
  /** Set if what is drawn need not lie between those vertices. */
  whyUnknown: string | undefined = undefined;
  isMorphed = false;
  triangles = 0;
  readonly uploads = new Uploads((uploads) => {
    const { attributes, index } = this.geometry;
    uploads.note(index, versionOf(index));
    for (const name in attributes) uploads.note(attributes[name], versionOf(attributes[name]));
  });
  #pass = 0;
  #positionVersion: number | undefined = undefined;
  #start = 0;
  #end = 0;
  /** By side. */
  #surfaces: (GeometrySurface | undefined)[] = [];

  constructor(readonly geometry: BufferGeometry) {}

  refresh(pass: number): this {
    if (this.#pass === pass) return this;
    this.#pass = pass;
    const { geometry } = this;
    const { attributes, index, drawRange } = geometry;
    if (!this.shape?.describes(geometry)) {
      // Measuring vertices that change in every frame is not worth it.
      const version = versionOf(attributes.position);
      const isChanging = version !== (this.#positionVersion ?? version);
      this.#positionVersion = version;
      this.shape = isChanging ? undefined : Shape.measure(geometry, VERTICES_MEASURED_IN_A_PASS);
    }
    const isOnGpu =
      isUnlikeItsArray(attributes.position as AttributeFlags) ||
      isUnlikeItsArray(index as AttributeFlags) ||
      !!geometry.indirect;
    const isRepeated = (geometry as { isInstancedBufferGeometry?: true }).isInstancedBufferGeometry;
    this.whyUnknown = isOnGpu ? OBJECT.verticesOnGpu : isRepeated ? OBJECT.repeated : undefined;
    this.isMorphed = geometry.morphAttributes.position !== undefined;
    this.#start = Math.max(drawRange.start, 0);
    this.#end = Math.min(drawRange.start + drawRange.count, cornerCount(geometry));
    this.triangles = Math.max(Math.floor((this.#end - this.#start) / 3), 0);
    // All were made of the same, so one tells for all.
    const surface = this.#surfaces.length > 0 ? this.#surfaces[this.#surfaces.length - 1] : undefined;
    if (surface && !(this.shape && surface.describes(this.shape, this.#start, this.#end))) this.#surfaces = [];
    return this;
  }

  surface(side: Side): Surface | undefined {
    if (!this.shape?.isReadable || this.triangles === 0) return undefined;
    this.#surfaces[side] ??= new GeometrySurface(this.geometry, this.shape, side, this.#start, this.#end);
    return this.#surfaces[side];
  }
}
