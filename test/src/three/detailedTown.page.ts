// Runs in the browser.
import {
  DirectionalLight,
  HemisphereLight,
  type Mesh,
  PerspectiveCamera,
  Plane,
  Scene,
  Vector3,
  WebGLRenderer,
} from 'three';
import { createTown } from '../../../examples/shared/town.js';
import { SceneCuller } from '../../../src/three/index.js';

const SIZE = [320, 180] as const;

export type Variant = 'plain' | 'sectioned' | 'offset';

function createEntrant(variant: Variant, isCulled: boolean) {
  const renderer = new WebGLRenderer({ antialias: true });
  renderer.setSize(...SIZE);
  const town = createTown(5);
  const scene = new Scene().add(town, new HemisphereLight(), new DirectionalLight().translateX(1));
  if (variant === 'sectioned') renderer.clippingPlanes = [new Plane(new Vector3(0.05, -1, 0).normalize(), 9)];
  town.traverse((mesh) => {
    if (variant !== 'offset' || !('isMesh' in mesh)) return;
    Object.assign((mesh as Mesh).material, { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 });
  });
  if (isCulled) new SceneCuller(renderer, scene, { occlusion: true, backOff: false });
  return { renderer, scene };
}

/** Looks at the town from a street, from inside a house, and with the near plane in a wall. */
export function walk(variant: Variant) {
  const entrants = [false, true].map((isCulled) => createEntrant(variant, isCulled));
  const camera = new PerspectiveCamera(60, SIZE[0] / SIZE[1], 0.3, 500);
  const stops = [
    [1, 70, 0.5],
    [-2, 55, -0.9],
    [12, 52, 0.3],
    [5.3, 50, -0.2],
  ];
  const result = { differing: 0, drawCalls: [] as number[][] };
  for (const [stop, [x, z, turn]] of stops.entries()) {
    camera.position.set(x, 1.7, z);
    camera.rotation.y = turn;
    // Occluders are made over a few frames.
    const { renderer, scene } = entrants[1];
    for (let frame = 0; frame < (stop ? 1 : 12); frame++) renderer.render(scene, camera);
    const [stock, culled] = entrants.map(({ renderer, scene }) => {
      renderer.render(scene, camera);
      const [gl, pixels] = [renderer.getContext(), new Uint32Array(SIZE[0] * SIZE[1])];
      gl.readPixels(0, 0, ...SIZE, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
      return pixels;
    });
    result.differing += stock.filter((pixel, i) => pixel !== culled[i]).length;
    result.drawCalls.push(entrants.map(({ renderer }) => renderer.info.render.calls));
  }
  for (const { renderer } of entrants) renderer.forceContextLoss();
  return result;
}
