// Runs in the browser.
import { type Box3, Frustum, InstancedMesh, Matrix4, Mesh, type Object3D, Vector3, type WebGLRenderer } from 'three';
import { CONTAINED, INTERSECTED, NOT_INTERSECTED, ObjectBVH } from 'three-mesh-bvh';
import { InstanceCuller, SceneCuller } from '../../src/three/index.js';
import type { World } from './scenes.js';

/** Sets up, and returns what must run before each render, if anything. */
export type SetUp = (renderer: WebGLRenderer, world: World) => (() => void) | undefined;

/** The tree holds still objects only, so the scene's matrices are frozen too. What it finds is made visible. */
const objectBvh: SetUp = (_, { scene, camera }) => {
  scene.updateMatrixWorld();
  scene.matrixWorldAutoUpdate = false;
  const tree = new ObjectBVH(scene);
  let shown: Object3D[] = [];
  scene.traverse((object) => object instanceof Mesh && shown.push(Object.assign(object, { frustumCulled: false })));
  const [frustum, viewProjection, corner] = [new Frustum(), new Matrix4(), new Vector3()];

  const isInside = ({ min, max }: Box3): boolean =>
    frustum.planes.every((plane) => {
      const { x, y, z } = plane.normal;
      return (
        plane.distanceToPoint(corner.set(x > 0 ? min.x : max.x, y > 0 ? min.y : max.y, z > 0 ? min.z : max.z)) >= 0
      );
    });
  return () => {
    camera.updateMatrixWorld();
    frustum.setFromProjectionMatrix(
      viewProjection.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse),
    );
    for (const object of shown) object.visible = false;
    shown = [];
    tree.shapecast({
      intersectsBounds: (box) =>
        frustum.intersectsBox(box) ? (isInside(box) ? CONTAINED : INTERSECTED) : NOT_INTERSECTED,
      intersectsObject(object: Object3D) {
        object.visible = true;
        shown.push(object);
      },
    });
  };
};

export const STOCK = 'three.js';
export const NOTICING = '`SceneCuller`';
export const STATIC = 'With `static`';
export const EACH_MESH = 'An `InstanceCuller` each';

export const SCENE_CULLERS: Record<string, SetUp> = {
  [STOCK]: () => undefined,
  [NOTICING]: (renderer, { scene }) => void new SceneCuller(renderer, scene, { occlusion: true }),
  [STATIC]: (renderer, { scene }) => void new SceneCuller(renderer, scene, { occlusion: true, static: true }),
  '`ObjectBVH`': objectBvh,
  [EACH_MESH]: (renderer, { scene }) =>
    void scene.traverse((object) => object instanceof InstancedMesh && new InstanceCuller(renderer, object)),
};

/** The entrants for a scene of ordinary meshes. */
export const ALL = Object.keys(SCENE_CULLERS).filter((name) => name !== EACH_MESH);

export const SHADOW_CULLERS: Record<string, SetUp> = {
  'With `shadows`': (renderer, { scene }) => void new SceneCuller(renderer, scene, { occlusion: true, shadows: true }),
  'With `shadows` and `static`': (renderer, { scene }) =>
    void new SceneCuller(renderer, scene, { occlusion: true, shadows: true, static: true }),
};
