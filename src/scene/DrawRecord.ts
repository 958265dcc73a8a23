import { type Judgement, NOT_READ } from './Judgement.js';

/** The triangles that are drawn of a geometry. Any edit makes a new one, so what is made from it can be cached by it. */
export interface Surface {
  readonly triangles: number;
  readonly doubleSided: boolean;
  /** Whether it took the place of another, and so may soon be replaced too. */
  readonly isEdited?: boolean;
  /** Around them: min xyz, then max xyz. */
  readonly box: ArrayLike<number>;
  /** Writes nine numbers for each triangle, anticlockwise from its front. Returns false if they cannot be read. */
  read(firstTriangle: number, count: number, corners: Float32Array | Float64Array): boolean;
}

/** The instances of one record that may hide. */
export interface Instances {
  readonly count: number;
  /** 16 numbers each, from an instance's space to that of the record's `model`. */
  readonly matrices: ArrayLike<number>;
  /** Gives nothing for an instance that is not drawn. */
  surfaceOf(id: number): Surface | undefined;
}

/** How far an object may draw beyond its box, as lines, points and sprites do. The parts add up. */
export interface Overhang {
  readonly pixels: number;
  readonly length: number;
  /** A share of its distance from the eye. */
  readonly spread: number;
  /** By how many steps of the depth buffer it is pulled towards the eye. */
  readonly depthSteps: number;
}

const NO_MODEL: readonly number[] = [];
let lastRevision = 0;

/** All that the core knows of one object. An engine makes it when the object first comes into view, and keeps it up. */
export class DrawRecord {
  /** What it may do in this pass, and why no more. */
  judgement: Judgement = NOT_READ;
  /** Whether `box` is known. An object with instances has none. */
  hasBox = false;
  /** In the world: min xyz, then max xyz. */
  readonly box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  overhang: Overhang | undefined = undefined;
  /** How far its vertices are from their own origin, in world units. The GPU's rounding grows with that. */
  reach = 0;
  triangles = 0;
  /** Whether it is a mesh. Lines, points and sprites are never too small. */
  isMesh = false;
  hasInstances = false;
  /** From its own space to the world. */
  model: ArrayLike<number> = NO_MODEL;

  // These are kept up only while it may hide.
  surface: Surface | undefined = undefined;
  instances: Instances | undefined = undefined;
  /** In the world, four numbers each. It is drawn where all of them give 0 or more. */
  clippingPlanes: readonly number[] | undefined = undefined;
  /** Factor and units that push it back, in steps of 24-bit depth. */
  polygonOffset: readonly [number, number] | undefined = undefined;
  /** Whether the user listed it, so that it is drawn into the buffer whatever its size. */
  isUserOccluder = false;

  /** No two records share one. While it stays the same, so does everything above but `judgement`. */
  revision = ++lastRevision;

  /** @param id Small, and not shared with another record that is in use. */
  constructor(readonly id: number) {}

  noteChange(): void {
    this.revision = ++lastRevision;
  }
}
