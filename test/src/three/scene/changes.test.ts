// What the culler remembers of three.js's objects must be dropped at every edit. None of this needs a renderer.
import * as THREE from 'three';
import { describe, expect, test } from 'vitest';
import { DepthRange } from '../../../../src/depthRange.js';
import { depthRangeOf } from '../../../../src/three/renderer/pass.js';
import { Shape } from '../../../../src/three/Shape.js';
import { GeometryState } from '../../../../src/three/scene/GeometryState.js';
import { drawsAllGroups } from '../../../../src/three/scene/surfaces.js';
import { Transforms } from '../../../../src/three/scene/Transforms.js';
import { Upload } from '../../../../src/three/scene/Uploads.js';

describe('a transform', () => {
  const ID = 40;

  function noted() {
    const object = new THREE.Object3D().translateX(1).rotateX(1).rotateY(2).translateZ(3);
    object.updateMatrixWorld();
    const sphere = new THREE.Sphere(new THREE.Vector3(1, 2, 3), 4);
    const transforms = new Transforms();
    transforms.reserve(ID + 2);
    for (const id of [ID, ID + 1, ID - 1]) {
      const each = id === ID ? object : new THREE.Object3D();
      transforms.notePose(id, each);
      transforms.noteWorld(id, each.matrixWorld);
      transforms.noteSphere(id, id === ID ? sphere : new THREE.Sphere());
    }
    const known = () => ({
      pose: transforms.hasPose(ID, object.position, object.quaternion, object.scale),
      world: transforms.hasWorld(ID, object.matrixWorld),
      sphere: transforms.hasSphere(ID, sphere),
    });
    const numbersOf = (value: object, keys: Iterable<unknown>) => [...keys].map((key) => [value, key]);
    const numbers = {
      pose: [object.position, object.scale].flatMap((each) => numbersOf(each, 'xyz')),
      world: numbersOf(object.matrixWorld.elements, object.matrixWorld.elements.keys()),
      sphere: [...numbersOf(sphere.center, 'xyz'), [sphere, 'radius']],
    };
    numbers.pose.push(...numbersOf(object.quaternion, 'xyzw'));
    return { transforms, known, numbers };
  }

  const ALL_KNOWN = { pose: true, world: true, sphere: true };

  test.each(Object.keys(ALL_KNOWN))('is new if a number of its %s changes, or two change in opposite ways', (part) => {
    const { length } = noted().numbers[part];
    for (let first = 0; first < length; first++) {
      for (let second = first; second < length; second++) {
        const { known, numbers } = noted();
        expect(known()).toEqual(ALL_KNOWN);
        for (const [index, [value, key]] of numbers[part].entries())
          value[key] += index === first ? 0.5 : index === second ? -0.5 : 0;
        expect(known(), `numbers ${first} and ${second}`).toEqual({ ...ALL_KNOWN, [part]: false });
      }
    }
  });

  test('is kept when more room is made, and not when it is forgotten', () => {
    const { transforms, known } = noted();
    transforms.reserve(5000);
    expect(known()).toEqual(ALL_KNOWN);
    transforms.forgetPose(ID);
    expect(known()).toEqual({ ...ALL_KNOWN, pose: false });
    const other = noted();
    other.transforms.reset(ID);
    expect(other.known()).toMatchObject({ pose: false, world: false });
  });
});

describe.each(['plain', 'interleaved'])('a geometry with %s positions', (kind) => {
  const POINTS = [0, 0, 0, 1, 0, 0, 1, 2, 0, 0, 2, 3];
  const cornersOf = (...vertices: number[]) => vertices.flatMap((vertex) => POINTS.slice(3 * vertex, 3 * vertex + 3));

  function positionsOf(numbers: number[]) {
    if (kind === 'plain') return new THREE.Float32BufferAttribute(numbers, 3);
    const padded = numbers.flatMap((value, i) => (i % 3 ? [value] : [99, value]));
    return new THREE.InterleavedBufferAttribute(new THREE.InterleavedBuffer(new Float32Array(padded), 4), 3, 1);
  }

  function watched() {
    const geometry = new THREE.BufferGeometry().setAttribute('position', positionsOf(POINTS));
    const state = new GeometryState(geometry.setIndex([0, 1, 2, 0, 2, 3]));
    let pass = 0;
    /** The corners that would be drawn as an occluder in the next pass. */
    function drawn(side: THREE.Side = THREE.FrontSide) {
      const surface = state.refresh(++pass).surface(side);
      const corners = new Float64Array(9 * (surface?.triangles ?? 0));
      return surface?.read(0, surface.triangles, corners) ? [...corners] : undefined;
    }
    expect(drawn()).toEqual(cornersOf(0, 1, 2, 0, 2, 3));
    return { geometry, state, drawn };
  }

  const upload = (attribute) => Object.assign(attribute, { needsUpdate: true });
  const moveFirst = ({ attributes }) => upload(attributes.position.setX(0, -7));

  test.each([
    ['its draw range starts later', (geometry) => geometry.setDrawRange(3, Infinity), cornersOf(0, 2, 3)],
    ['its draw range starts within a triangle', (geometry) => geometry.setDrawRange(1, 4), cornersOf(1, 2, 0)],
    ['its draw range ends sooner', (geometry) => geometry.setDrawRange(0, 5), cornersOf(0, 1, 2)],
    ['its draw range is empty', (geometry) => geometry.setDrawRange(3, 0), undefined],
    ['its indices are edited', ({ index }) => upload(index.setX(0, 3)), cornersOf(3, 1, 2, 0, 2, 3)],
    ['its indices are replaced', (geometry) => geometry.setIndex([3, 2, 1, 0, 1, 2]), cornersOf(3, 2, 1, 0, 1, 2)],
    ['its indices are removed', (geometry) => geometry.setIndex(null), cornersOf(0, 1, 2)],
    ['an index restarts the primitive', ({ index }) => upload(index.setX(4, 65535)), undefined],
    ['a vertex moves', moveFirst, cornersOf(0, 1, 2, 0, 2, 3).with(0, -7).with(9, -7)],
    [
      'its positions are replaced',
      (geometry) => geometry.setAttribute('position', positionsOf(POINTS.with(3, 5))),
      cornersOf(0, 1, 2, 0, 2, 3).with(3, 5),
    ],
  ])('has another surface once %s', (_, edit, corners) => {
    const { geometry, state, drawn } = watched();
    const before = state.surface(THREE.FrontSide);
    drawn();
    expect(state.surface(THREE.FrontSide)).toBe(before);
    edit(geometry);
    drawn();
    expect(state.surface(THREE.FrontSide)).not.toBe(before);
    expect(drawn()).toEqual(corners);
  });

  test('is not read on once it has been edited', () => {
    for (const edit of [moveFirst, ({ index }) => upload(index)]) {
      const { geometry, state } = watched();
      const surface = state.surface(THREE.FrontSide);
      const second = new Float64Array(9);
      expect([surface.read(1, 1, second), ...second]).toEqual([true, ...cornersOf(0, 2, 3)]);
      edit(geometry);
      expect(surface.read(1, 1, second)).toBe(false);
    }
  });

  test('is turned over for BackSide, and has two sides only for DoubleSide', () => {
    const { state, drawn } = watched();
    expect(drawn(THREE.BackSide)).toEqual(cornersOf(2, 1, 0, 3, 2, 0));
    const sides = [THREE.FrontSide, THREE.BackSide, THREE.DoubleSide];
    expect(sides.map((side) => state.surface(side).doubleSided)).toEqual([false, false, true]);
  });

  test('has a box that follows its vertices', () => {
    const { geometry } = watched();
    expect([...Shape.of(geometry).box]).toEqual([0, 0, 0, 1, 2, 3]);
    moveFirst(geometry);
    expect([...Shape.of(geometry).box]).toEqual([-7, 0, 0, 1, 2, 3]);
  });

  test('is due one upload of each kind after an edit of any attribute', () => {
    const { geometry, state } = watched();
    geometry.setAttribute('color', positionsOf(POINTS));
    let pass = 0;
    const claims = () => Object.values(Upload).map((each) => state.uploads.claim(++pass, each));
    claims();
    for (const attribute of [geometry.index, ...Object.values(geometry.attributes)]) {
      upload(attribute);
      expect([...claims(), ...claims()]).toEqual([true, true, true, false, false, false]);
    }
  });
});

test.each([
  ['cover it', (box) => box, true],
  ['have a gap', (box) => box.groups.splice(2, 1), false],
  ['stop short', (box) => box.groups.pop(), false],
  ['name a missing material', (box) => Object.assign(box.groups[1], { materialIndex: 9 }), false],
  ['start within a triangle', ({ groups }) => groups[0].count-- && groups[1].start-- && groups[1].count++, false],
  ['are drawn from within a triangle', (box) => box.setDrawRange(1, Infinity), false],
])('groups that %s', (_, edit, drawsAll) => {
  const box = new THREE.BoxGeometry();
  edit(box);
  expect(drawsAllGroups(box, Array(6).fill(new THREE.Material()))).toBe(drawsAll);
});

test.each([
  [THREE.WebGLCoordinateSystem, DepthRange.NegativeOneToOne],
  [THREE.WebGPUCoordinateSystem, DepthRange.ZeroToOne],
])('coordinate system %i has depth range %i, unless the camera has reversed depth', (coordinateSystem, depthRange) => {
  const cameras = [false, true].map((_reversedDepth) => Object.assign(new THREE.Camera(), { _reversedDepth }));
  expect(cameras.map((camera) => depthRangeOf(camera, { coordinateSystem } as never))).toEqual([
    depthRange,
    DepthRange.Reversed,
  ]);
});
