// Runs in the browser.
import { createRadixSort, extendBatchedMeshPrototype } from '@three.ez/batched-mesh-extensions';
import {
  BatchedMesh,
  BoxGeometry,
  Color,
  MathUtils,
  Matrix4,
  MeshBasicMaterial,
  OctahedronGeometry,
  PerspectiveCamera,
  Scene,
  SphereGeometry,
  WebGLCoordinateSystem,
  type WebGLRenderer,
} from 'three';
import { InstanceCuller } from '../../src/three/index.js';
import { HEADINGS } from '../race.js';
import { createRenderer, type Entrant } from './stage.js';

const COUNT = 100_000;
const RADIUS = 500;

/** three.ez patches three.js's class. Its methods are moved to a subclass, so that the others run without them. */
function createExtendedClass(): typeof BatchedMesh {
  const { prototype } = BatchedMesh;
  const stock = Object.getOwnPropertyDescriptors(prototype);
  extendBatchedMeshPrototype();
  class Extended extends BatchedMesh {}
  const { constructor: _, ...patched } = Object.getOwnPropertyDescriptors(prototype);
  Object.defineProperties(Extended.prototype, patched);
  for (const name of Object.keys(patched)) if (!(name in stock)) Reflect.deleteProperty(prototype, name);
  Object.defineProperties(prototype, stock as PropertyDescriptorMap);
  return Extended;
}

function createBatch(Class: typeof BatchedMesh): BatchedMesh {
  MathUtils.seededRandom(1);
  const random = (): number => MathUtils.seededRandom();
  const mesh = new Class(COUNT, 200, 400, new MeshBasicMaterial());
  const octahedron = new OctahedronGeometry(0.7).setIndex([...Array(24).keys()]);
  const shapes = [new BoxGeometry(), new SphereGeometry(0.6, 6, 4), octahedron].map((each) => mesh.addGeometry(each));
  for (let i = 0; i < COUNT; i++) {
    const id = mesh.addInstance(shapes[i % shapes.length]);
    const [distance, angle] = [RADIUS * Math.sqrt(random()), 2 * Math.PI * random()];
    const turned = new Matrix4().makeRotationY(7 * random());
    mesh.setMatrixAt(
      id,
      turned.setPosition(distance * Math.cos(angle), 20 * random() - 10, distance * Math.sin(angle)),
    );
    mesh.setColorAt(id, new Color().setHSL(random(), 1, 0.5));
  }
  return mesh;
}

export function batchEntrants(): Entrant[] {
  const Extended = createExtendedClass();
  const enter = (
    name: string,
    Class: typeof BatchedMesh,
    setUp?: (mesh: BatchedMesh, renderer: WebGLRenderer) => unknown,
  ): Entrant => {
    const [renderer, mesh] = [createRenderer(), createBatch(Class)];
    const [scene, camera] = [new Scene().add(mesh), new PerspectiveCamera(36, 1, 1, 3 * RADIUS)];
    setUp?.(mesh, renderer);
    const frame = (heading: number): void => {
      camera.rotation.y = (2 * Math.PI * heading) / HEADINGS;
      renderer.render(scene, camera);
    };
    // three.ez sorts by another point of an instance, which shows where two cut through each other.
    return { name, renderer, frame, tolerance: Class === Extended ? 20 : 0 };
  };
  return [
    enter('three.js', BatchedMesh),
    enter('`InstanceCuller`', BatchedMesh, (mesh, renderer) => new InstanceCuller(renderer, mesh)),
    enter('three.ez, BVH', Extended, (mesh) => mesh.computeBVH(WebGLCoordinateSystem)),
    enter('three.ez, BVH and its radix sort', Extended, (mesh) => {
      mesh.computeBVH(WebGLCoordinateSystem);
      mesh.setCustomSort(createRadixSort(mesh) as never);
    }),
  ];
}
