// A WebXR session on a headset that IWER emulates.
import { metaQuest3, XRDevice } from 'iwer';
import type * as THREE from 'three';
import { SceneCuller } from '../../../src/three/index.js';
import { countDifferences, createRenderer, paintNow } from '../../src/three/painter.page.js';
import { createStreet } from '../../src/three/street.page.js';

const device = new XRDevice(metaQuest3, { stereoEnabled: true });

/** For each place of the head, one frame of the session is drawn without a culler and then with one. */
export async function look(places: number[], ipd: number) {
  device.installRuntime({ forceInstall: true });
  device.ipd = ipd;
  const renderer = createRenderer();
  renderer.xr.enabled = true;
  renderer.xr.setReferenceSpaceType('local-floor');
  const session = await navigator.xr.requestSession('immersive-vr', { requiredFeatures: ['local-floor'] });
  await renderer.xr.setSession(session);
  const [plain, culled] = [createStreet(), createStreet()];
  const culler = new SceneCuller(renderer, culled.scene, { occlusion: true, backOff: false });
  const inNextFrame = <Result>(act: () => Result) =>
    new Promise<Result>((resolve) =>
      renderer.setAnimationLoop(() => resolve(renderer.setAnimationLoop(null) ?? act())),
    );

  const frames = [];
  for (const x of places) {
    device.position.set(x, 0, 0);
    await inNextFrame(() => {});
    frames.push(
      await inNextFrame(() => {
        const [without, withCuller] = [plain, culled].map(({ scene, camera }) =>
          paintNow(renderer, scene, camera as THREE.PerspectiveCamera),
        );
        return {
          eyes: renderer.xr.getCamera().cameras.length,
          differing: countDifferences(without.pixels, withCuller.pixels),
          colors: new Set(without.pixels).size,
          calls: [without.calls, withCuller.calls],
        };
      }),
    );
  }
  culler.dispose();
  await session.end();
  return frames;
}
