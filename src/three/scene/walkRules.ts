import { Trait } from '../../scene/Trait.js';
import { isKnownRelease } from '../release.js';
import { isWebGL, type Renderer } from '../renderer/pass.js';
import type { Treatment } from '../renderer/walk.js';
import type { ObjectRecord } from './ObjectRecord.js';
import type { RecordReader } from './RecordReader.js';
import type { WalkRules } from './ShortWalk.js';
import { Upload } from './Uploads.js';

/**
 * The rules by which a hidden object misses nothing that three.js would have done for it.
 * @param reader The one that read the pass, if it was read.
 * @param frame The number of the frame.
 */
export function walkRules(
  renderer: Renderer,
  reader: RecordReader | undefined,
  isWhole: boolean,
  frame: number,
): WalkRules {
  if (!reader) return { isWhole, mayBeRevealed: false, treatmentOf: () => undefined };
  const { hooked, setting } = reader;
  const hasEarlyHook = hooked.some(({ material }) => material?.isEarly);
  const isNodeRenderer = !isWebGL(renderer);
  const hasOutputs = isNodeRenderer && !!(setting.override || (renderer as { getMRT?(): unknown }).getMRT?.());
  // On WebGPURenderer a dry run rests on a private method.
  const dryRun = isNodeRenderer && !isKnownRelease() ? 'draw' : 'dryRun';

  /** A node such as `velocity` notes an object's matrix at each draw, for the next. Any pass of the frame may have it. */
  const claimMotion = (record: ObjectRecord): boolean => {
    const { moves, object } = record.node;
    if (record.drawnMoves !== moves || object.isSkinnedMesh) record.drawnFrame = frame;
    record.drawnMoves = moves;
    return record.drawnFrame === frame;
  };

  const treatmentOf = (record: ObjectRecord): Treatment | undefined => {
    const { geometry, material, node } = record;
    if (!geometry || !material?.isShown) return 'skip';
    const { isOverridden } = material;
    let isDue = geometry.uploads.claim(setting.number, isOverridden ? Upload.Override : Upload.OwnMaterial);
    if (!isOverridden && material.uploads.claim(setting.number, Upload.OwnMaterial)) isDue = true;
    if (isNodeRenderer && (hasOutputs || material.hasOutputNodes) && claimMotion(record)) isDue = true;
    if (isDue || record.hasHooks || record.judgement.traits & Trait.Hooked) return dryRun;
    // The walk updates a skeleton. And a hook may clear the depth, after which the object must be there to be drawn.
    return node.object.isSkinnedMesh || hasEarlyHook || (hooked.length > 0 && material.isLate) ? 'skip' : undefined;
  };
  return { isWhole, mayBeRevealed: isWhole || hooked.length > 0, treatmentOf };
}

/** The same for a caster that is left out of a shadow map. `WebGLRenderer` uploads all of a geometry as it walks. */
export function casterRules(renderer: Renderer, reader: RecordReader | undefined, isWhole: boolean): WalkRules {
  const treatmentOf = ({ geometry, node }: ObjectRecord): Treatment | undefined => {
    const isDue = reader && geometry?.uploads.claim(reader.setting.number, Upload.Shadow);
    if (isDue && !isWebGL(renderer)) return 'dryRun';
    return isDue || node.object.isSkinnedMesh ? 'skip' : undefined;
  };
  return { isWhole, mayBeRevealed: false, treatmentOf };
}
