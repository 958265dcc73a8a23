// Where an object can draw. Expected places come from three.js's own `getVertexPosition`.
import * as THREE from 'three';
import { describe, expect, test } from 'vitest';
import { DrawRecord } from '../../../../src/scene/DrawRecord.js';
import { GeometryState } from '../../../../src/three/scene/GeometryState.js';
import { MaterialState } from '../../../../src/three/scene/MaterialState.js';
import { measureBox, measureOverhang, reachOf } from '../../../../src/three/scene/measure.js';
import { Random } from '../../../oracle/index.js';

const SETTING = {
  override: null,
  clippingPlanes: [],
  clipsLocally: true,
  pixelRatio: 2,
  depthStep: 2 ** -24,
  pointScale: 50,
};
const stateOf = (material, setting = {}) => new MaterialState(material).refresh({ ...SETTING, number: 1, ...setting });
const basic = (values = {}) => new THREE.MeshBasicMaterial(values);

/** Returns a function that measures the object for one more pass. */
function measurer(object, isVouchedFor = false) {
  const record = Object.assign(new DrawRecord(0), { node: { object, moves: 0 }, readMoves: -1 }) as never;
  const geometry = new GeometryState(object.geometry);
  let pass = 0;
  return (hasMoved = false) => {
    object.updateMatrixWorld(true);
    Object.assign(record, { geometry, isMesh: !!object.isMesh }).node.moves += +hasMoved;
    const why = measureBox(record, geometry.refresh(++pass), isVouchedFor);
    return { ...Object.assign(record, { readMoves: record.node.moves }), why, record };
  };
}

function expectAllVerticesIn(box: number[], mesh: THREE.Mesh) {
  const bounds = new THREE.Box3(new THREE.Vector3(...box), new THREE.Vector3(...box.slice(3))).expandByScalar(1e-5);
  const points = Array.from({ length: mesh.geometry.attributes.position.count }, (_, vertex) =>
    mesh.getVertexPosition(vertex, new THREE.Vector3()).applyMatrix4(mesh.matrixWorld),
  );
  expect(points.filter((point) => !bounds.containsPoint(point))).toEqual([]);
  expect(bounds.getSize(new THREE.Vector3()).length()).toBeLessThan(100);
}

const numbers = (random: Random, count: number, itemSize: number, pick = () => random.between(-2, 2)) =>
  new THREE.Float32BufferAttribute(Array.from({ length: count * itemSize }, pick), itemSize);

function pose(object: THREE.Object3D, random: Random) {
  const three = () => [0, 1, 2].map(() => random.between(-2, 2)) as [number, number, number];
  object.position.set(...three());
  object.rotation.set(...three());
}

describe('a box', () => {
  test('follows a mesh and its vertices, and says that it has changed', () => {
    const mesh = new THREE.Mesh(new THREE.BoxGeometry(2, 4, 4));
    const measure = measurer(mesh);
    const revisions = [measure().revision, measure().revision];
    mesh.scale.set(1, 1, 5);
    expect(measure(true)).toMatchObject({ box: [-1, -2, -10, 1, 2, 10], reach: 15 });
    revisions.push(measure().revision);
    mesh.geometry.translate(1, 0, 0);
    measure();
    expect(measure().box).toEqual([0, -2, -10, 2, 2, 10]);
    revisions.push(measure().revision);
    // Half a turn leaves the box as it was, and not what the mesh hides.
    mesh.scale.y = -1;
    revisions.push(measure(true).revision);
    expect(revisions.map((revision) => revisions.indexOf(revision))).toEqual([0, 0, 2, 3, 4]);
  });

  test.each([true, false])(
    'holds every blend of morph targets (relative: %s), and no weight beyond 0 to 1',
    (relative) => {
      for (let index = 0; index < 20; index++) {
        const random = new Random(1, index);
        const geometry = new THREE.BufferGeometry().setAttribute('position', numbers(random, 2, 3));
        geometry.morphAttributes.position = [numbers(random, 2, 3), numbers(random, 2, 3)];
        const mesh = new THREE.Mesh(Object.assign(geometry, { morphTargetsRelative: relative }));
        const measure = measurer(mesh);
        for (const weights of [0, 1, 2, 3].map((bits) => [bits & 1, bits >> 1])) {
          mesh.morphTargetInfluences = weights;
          expectAllVerticesIn(measure().box, mesh);
        }
        mesh.morphTargetInfluences = [0.5, index % 2 ? -0.1 : 1.1];
        expect(measure().why).toBeDefined();
      }
    },
  );

  test.each([0, 1, 2, 3])(
    'holds a skin whose weight is all in slot %i, or is spread, as bones and weights change',
    (slot) => {
      const random = new Random(2, slot);
      const geometry = new THREE.BufferGeometry().setAttribute('position', numbers(random, 3, 3));
      const bones = Array.from({ length: 6 }, () => new THREE.Bone());
      const mesh = new THREE.SkinnedMesh(geometry).add(...bones);
      const [indices, weights] = [0, 0].map(() => numbers(random, 3, 4, () => 0));
      geometry.setAttribute('skinIndex', indices).setAttribute('skinWeight', weights);
      for (const each of [mesh, ...bones]) pose(each, random);
      mesh.bind(new THREE.Skeleton(bones));
      const measure = measurer(mesh);
      for (let frame = 0; frame < 12; frame++) {
        const edited = frame % 2 ? indices : weights;
        const shares = frame % 4 ? [0.25, 0.25, 0.25, 0.25] : [0, 0, 0, 0].with(slot, 1);
        edited.array.set(Array.from({ length: 12 }, (_, i) => (frame % 2 ? random.integer(0, 5) : shares[i % 4])));
        edited.needsUpdate = true;
        for (const each of [mesh, ...bones]) pose(each, random);
        expectAllVerticesIn(measure().box, mesh);
      }
      weights.setX(0, -0.5).needsUpdate = true;
      expect(measure().why).toBeDefined();
    },
  );

  test.each([
    ['box', { boundingBox: new THREE.Box3().setFromArray([-1, -2, -3, 4, 5, 6]) }, [-1, -2, -3, 4, 5, 6]],
    ['sphere', { boundingSphere: new THREE.Sphere(new THREE.Vector3(1, 2, 3), 5) }, [-4, -3, -2, 6, 7, 8]],
  ])('of an object in occludees takes in the %s that its geometry declares', (_, bounds, box) => {
    const mesh = new THREE.Mesh(Object.assign(new THREE.BoxGeometry(), bounds));
    expect([true, false].map((isListed) => measurer(mesh, isListed)().box)).toEqual([
      box,
      [-0.5, -0.5, -0.5, 0.5, 0.5, 0.5],
    ]);
  });

  test.each([3, 7, 11, 15])('is not known if entry %i makes the matrix projective', (entry) => {
    const mesh = Object.assign(new THREE.Mesh(new THREE.BoxGeometry()), { matrixAutoUpdate: false });
    mesh.matrix.elements[entry] = 0.5;
    expect(measurer(mesh)().why).toBeDefined();
  });

  test('reaches as far as its farthest corner', () => {
    expect(
      [
        [-2, -3, -6, 1, 1, 1],
        [-1, -1, -1, 2, 3, 6],
      ].map(reachOf),
    ).toEqual([7, 7]);
  });
});

describe('what is drawn beyond a box', () => {
  const geometry = new THREE.BoxGeometry();
  const points = (values: object) => new THREE.Points(geometry, new THREE.PointsMaterial({ size: 6, ...values }));
  const offset = (polygonOffsetUnits: number) => basic({ polygonOffset: true, polygonOffsetUnits });
  function sprite(sizeAttenuation: boolean) {
    const object = new THREE.Sprite(new THREE.SpriteMaterial({ sizeAttenuation }));
    object.center.set(3.5, -3.5);
    object.scale.set(1, 2, 1);
    return object;
  }
  const radius = expect.closeTo(2 * (5 + Math.SQRT1_2));

  test.each([
    ['a wide line', new THREE.Line(geometry, new THREE.LineBasicMaterial({ linewidth: 3 })), { pixels: 4 }],
    [
      'a wireframe',
      new THREE.Mesh(geometry, [basic({ wireframe: true, wireframeLinewidth: 5 }), basic()]),
      { pixels: 6 },
    ],
    ['points of one size', points({ sizeAttenuation: false }), { pixels: 7 }],
    ['points that shrink with distance', points({}), { pixels: 1, length: 3 }],
    ['a sprite', sprite(true), { length: radius, pixels: 1 }],
    ['a sprite of one size', sprite(false), { length: radius, spread: radius, pixels: 1 }],
    ['a decal', new THREE.Mesh(geometry, [offset(-4), offset(-1)]), { depthSteps: 8 }],
  ])('by %s', (_, object, parts) => {
    const { record, revision } = measurer(object)();
    measureOverhang(record, stateOf(object.material), new THREE.PerspectiveCamera(), 0.01);
    expect(record.overhang).toEqual({ pixels: 0, length: 0, spread: 0, depthSteps: 0, ...parts });
    expect(record.revision).not.toBe(revision);
  });
});

describe('the materials of one mesh', () => {
  const [left, right, all] = [1, 2, 3].map((constant) => new THREE.Plane(new THREE.Vector3(0.48, 0.6, 0.64), constant));
  const offset = (polygonOffsetFactor: number, polygonOffsetUnits: number) =>
    basic({ polygonOffset: true, polygonOffsetFactor, polygonOffsetUnits });

  test('are pushed back as far as any of them is, in steps of 24-bit depth', () => {
    const materials = [offset(3, 1), offset(1, 2), offset(0, 0)];
    expect(stateOf(materials, { depthStep: 2 ** -16 })).toMatchObject({ pushedBack: [3, 512], pulledForward: 0 });
    expect(stateOf([offset(-1, 0), offset(0, 0)]).pulledForward).toBe(Infinity);
  });

  test("are cut by the renderer's planes, their own and an override's", () => {
    const [own, override] = [left, right].map((plane) => basic({ clippingPlanes: [plane] }));
    const setting = { override, clippingPlanes: [all] };
    expect(stateOf(own, setting).planeNumbers).toEqual([3, 1, 2].flatMap((constant) => [0.48, 0.6, 0.64, constant]));
    expect(stateOf(own, { ...setting, clipsLocally: false }).planes).toEqual([all]);
  });

  test('have a side only if they agree, and take that of an override that they allow', () => {
    const [front, back] = [basic(), basic({ side: THREE.BackSide })];
    const states = [
      [back, back],
      [front, back],
      [back, front, front],
    ].map((materials) => stateOf(materials));
    states.push(...[front, basic({ allowOverride: false })].map((own) => stateOf(own, { override: back })));
    expect(states.map(({ side }) => side)).toEqual([
      THREE.BackSide,
      undefined,
      undefined,
      THREE.BackSide,
      THREE.FrontSide,
    ]);
  });
});
