import {
  type BufferGeometry,
  Color,
  ConeGeometry,
  CylinderGeometry,
  Float32BufferAttribute,
  InstancedMesh,
  Mesh,
  MeshLambertMaterial,
  Object3D,
  PlaneGeometry,
} from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { createRandom } from '../shared/random.js';

const WIDTH = 2000;

export function groundHeight(x: number, z: number): number {
  return 22 * Math.sin(x / 130 + 1) * Math.cos(z / 170) + 7 * Math.sin(x / 47) * Math.sin(z / 59 + 2);
}

function painted(geometry: BufferGeometry, color: Color): BufferGeometry {
  const colors = Array.from({ length: geometry.getAttribute('position').count }, () => color.toArray());
  return geometry.setAttribute('color', new Float32BufferAttribute(colors.flat(), 3));
}

/** A fir 9 units tall. */
export function createTree(tiers: number, sides: number): BufferGeometry {
  const parts = Array.from({ length: tiers }, (_, tier) => {
    const bottom = 1.2 + (6.8 * tier) / tiers;
    const height = Math.min(9 - bottom, 14 / tiers);
    const cone = new ConeGeometry((9.4 - bottom) * 0.27, height, sides, 1, tiers === 1);
    return painted(cone.rotateY(tier).translate(0, bottom + height / 2, 0), new Color('white'));
  });
  const trunk = new CylinderGeometry(0.2, 0.3, 3, sides, 1, true);
  if (tiers > 1) parts.push(painted(trunk, new Color(0.9, 0.3, 0.25)));
  return mergeGeometries(parts);
}

export function createForest(count: number): InstancedMesh<BufferGeometry, MeshLambertMaterial> {
  const forest = new InstancedMesh(
    createTree(6, 12),
    new MeshLambertMaterial({ vertexColors: true, flatShading: true }),
    count,
  );
  const random = createRandom(5);
  const tree = new Object3D();
  for (let id = 0; id < count; ) {
    const [x, z] = [random(-0.5, 0.5) * WIDTH, random(-0.5, 0.5) * WIDTH];
    const isMeadow = Math.sin(x / 41 + 2) * Math.cos(z / 53) + random(0, 0.7) < 0.1;
    if (isMeadow) continue;
    tree.position.set(x, groundHeight(x, z), z);
    tree.rotation.y = random(0, 7);
    tree.scale.setScalar(random(0.5, 1.3));
    tree.updateMatrix();
    forest.setMatrixAt(id, tree.matrix);
    const hue = random() < 0.1 ? random(0.08, 0.14) : random(0.27, 0.42);
    forest.setColorAt(id++, new Color().setHSL(hue, 0.65, random(0.07, 0.2)));
  }
  forest.castShadow = true;
  forest.receiveShadow = true;
  return forest;
}

export function createGround(): Mesh {
  const geometry = new PlaneGeometry(WIDTH, WIDTH, 160, 160).rotateX(-Math.PI / 2);
  const position = geometry.getAttribute('position');
  for (let i = 0; i < position.count; i++) position.setY(i, groundHeight(position.getX(i), position.getZ(i)));
  geometry.computeVertexNormals();
  const ground = new Mesh(geometry, new MeshLambertMaterial({ color: '#8fa355' }));
  ground.receiveShadow = true;
  return ground;
}
