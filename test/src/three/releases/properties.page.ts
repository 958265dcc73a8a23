import * as THREE from 'three';
import { createPainter, type Kind } from '../painter.page.js';

/** The public fields and accessors of an object, inherited ones included. */
function propertiesOf(object: object): string[] {
  const names = Object.keys(object);
  for (let at = Object.getPrototypeOf(object); at && at !== Object.prototype; at = Object.getPrototypeOf(at)) {
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(at))) if (get) names.push(name);
  }
  return names.filter(
    (name) => !name.startsWith('_') && typeof Object.getOwnPropertyDescriptor(object, name)?.value !== 'function',
  );
}

const OBJECTS =
  'Object3D Group Scene Mesh SkinnedMesh Line Points Sprite LOD PerspectiveCamera OrthographicCamera ArrayCamera ClippingGroup BundleGroup';

export async function properties(kind: Kind) {
  const classes = THREE as unknown as Record<string, new () => object>;
  const create = (names: string[]) => names.filter((name) => classes[name]).map((name) => new classes[name]());
  const objects = [
    ...create(OBJECTS.split(' ')),
    new THREE.InstancedMesh(undefined, undefined, 1),
    new THREE.BatchedMesh(1, 3),
  ];
  const materials = create(Object.keys(THREE).filter((name) => /Material$/.test(name)));
  const { renderer } = await createPainter(kind);
  const namesOf = (all: object[]) => [...new Set(all.flatMap(propertiesOf))].sort();
  return { object: namesOf(objects), material: namesOf(materials), renderer: namesOf([renderer, renderer.shadowMap]) };
}
