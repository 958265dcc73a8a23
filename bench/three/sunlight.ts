// Runs in the browser.
import { Box3, type DirectionalLight, type Material, Mesh, Sphere, Vector3 } from 'three';
import { CSM } from 'three/addons/csm/CSM.js';
import type { World } from './scenes.js';

export type Sunlight = 'sun' | 'low sun' | 'cascades';

const MAP_SIZE = 2048;
/** One map covers the whole of a small scene, and this far around the camera in a large one. */
const LARGEST_RADIUS = 210;

/** Makes the world's sun cast shadows, and every mesh cast and receive them. */
export function withShadows<Lit extends World>(world: Lit, sunlight: Sunlight): Lit {
  const { scene, camera, advance } = world;
  const sun = scene.getObjectByProperty('isDirectionalLight', true) as DirectionalLight;
  const toSun = new Vector3(3, sunlight === 'low sun' ? 1 : 5, 2).normalize();
  const whole = new Box3().setFromObject(scene).getBoundingSphere(new Sphere());
  const materials = new Set<Material>();
  scene.traverse((object) => {
    if (!(object instanceof Mesh)) return;
    object.castShadow = object.receiveShadow = true;
    for (const material of [object.material].flat()) materials.add(material);
  });

  let follow: () => void;
  if (sunlight === 'cascades') {
    sun.removeFromParent();
    const [lightDirection, maxFar] = [toSun.negate(), Math.min(camera.far, whole.radius)];
    const csm = new CSM({ camera, parent: scene, cascades: 3, maxFar, shadowMapSize: MAP_SIZE, lightDirection });
    for (const material of materials) csm.setupMaterial(material);
    follow = () => csm.update();
  } else {
    const radius = Math.min(whole.radius, LARGEST_RADIUS);
    Object.assign(sun.shadow.camera, { left: -radius, right: radius, top: radius, bottom: -radius, far: 4 * radius });
    sun.shadow.mapSize.setScalar(MAP_SIZE);
    sun.castShadow = true;
    scene.add(sun.target);
    follow = () => {
      sun.target.position.copy(radius < whole.radius ? camera.position : whole.center);
      sun.position.copy(sun.target.position).addScaledVector(toSun, 2 * radius);
    };
  }
  return {
    ...world,
    advance(frame: number) {
      advance(frame);
      camera.updateMatrixWorld();
      follow();
    },
  };
}
