import type { Object3D } from 'three';

/** What is done with an object that the renderer walks, though it cannot be seen. */
export type Treatment =
  /** It is drawn after all. */
  | 'draw'
  /** Its draw is left out. */
  | 'skip'
  /** The renderer does all for it but the draw itself: it compiles, uploads, and notes its matrix. */
  | 'dryRun';

/** What one walk of the renderer is given. */
export interface Walk {
  /** In place of the scene's children. With none, the whole scene is walked. */
  readonly list: Object3D[] | undefined;
  /** Whether a hook could make a hidden object show, by clearing the depth buffer before it. */
  readonly mayBeRevealed: boolean;
  /** Runs as the renderer comes to draw an object. */
  treat(object: Object3D, isDepthCleared: boolean): Treatment;
}
