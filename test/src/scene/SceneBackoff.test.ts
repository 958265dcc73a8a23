import { expect, test } from 'vitest';
import { BACKING_OFF } from '../../../src/scene/PassCuller.js';
import { SceneBackoff } from '../../../src/scene/SceneBackoff.js';

/** The frames in which a scene of 100 objects is culled, while its occlusion rests throughout. */
function culledFrames(drawsIn: (frame: number) => number): number[] {
  const backoff = new SceneBackoff({ skipPass: () => true });
  const culled = [];
  for (let frame = 0; frame < 400; frame++) {
    if (backoff.isResting) {
      backoff.noteRest({}, undefined);
      backoff.noteDraws(drawsIn(frame));
    } else {
      backoff.noteTry({ stats: { objects: 100, kept: 100 }, whyNoOcclusion: BACKING_OFF }, 0, false);
      culled.push(frame);
    }
  }
  return culled;
}

test('a small scene with nothing to hide is left to the engine in nearly every frame', () => {
  expect(culledFrames(() => 100).length).toBeLessThan(10);
});

test('a resting scene is culled again in the frame after it grows', () => {
  expect(culledFrames(() => 100)).not.toContain(301);
  expect(culledFrames((frame) => (frame < 300 ? 100 : 1000))).toContain(301);
});
