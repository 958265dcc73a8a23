// The GLSL under OcclusionBuffer, as plain functions: vitest and `npm run mutate` run the same ones.
import assert from 'node:assert/strict';
import { ck_boxFootprint, ck_sphereFootprint } from '../../../src/generated/private32.js';
import {
  add,
  cornersOf,
  dot,
  length,
  type Matrix,
  multiply,
  plainProjection,
  Random,
  randomRotation,
  scale,
  subtract,
  termsOf,
  transform,
  translation,
  type Vector,
} from '../../oracle/index.js';

const SIZE = [300, 200];
const SNAPPING = 1 / 16;
const DEPTH_STEPS = 2 ** -22;
/** The least and most that a footprint may be padded by, as shares of the terms of a clip coordinate. */
const PADDING = [2 ** -22, 2 ** -19];

/** A camera as the buffer gives it to the GLSL: with z constant in perspective, or else w. */
function randomCase(random: Random) {
  const window = { left: -random.between(0.2, 2), top: random.between(0.2, 2) };
  const orthographic = random.chance(0.3);
  const projection = plainProjection({ ...window, orthographic, far: orthographic ? 100 : Infinity, depthRange: 2 });
  // The eye may be far from the origin of the relative positions, so that rounding outweighs the fixed margins.
  const eye = [0, 1, 2].map(() => random.between(-1, 1) * random.pick([0, 1, 300]));
  const turn = randomRotation(random);
  const vp = multiply(multiply(projection, turn), translation(scale(eye, -1))).map(Math.fround);
  const distance = random.magnitude(3, 80);
  const across = orthographic ? 2 : distance;
  const inView = [across * random.between(-1.3, 1.3), across * random.between(-1.3, 1.3), -distance];
  const centre = add(
    eye,
    [0, 4, 8].map((column) => dot(turn.slice(column, column + 3), inView)),
  );
  const origin = [0, 1, 2].map(() => Math.fround(random.between(-50, 50)));
  return {
    vp,
    origin,
    centre: add(centre, origin).map(Math.fround),
    size: Math.fround(across * random.magnitude(1e-4, 0.3)),
  };
}

/** Holds a footprint between those of the extreme points of two shapes, with the least and the most padding. */
function assertFootprint(depth: number, pixels: Vector, vp: Matrix, reach: Vector, shapes: Vector[][]): void {
  const terms = termsOf(vp, reach);
  const [inner, outer] = shapes.map((points, most) => {
    const clips = points.map((point) => transform(vp, point));
    const leastW = Math.min(...clips.map((clip) => clip[3]));
    const sides = [0, 1, 2, 3].map((side) => {
      const [axis, outward] = [side & 1, side < 2 ? -1 : 1];
      const ndc = Math.max(...clips.map((clip) => (outward * clip[axis]) / clip[3]));
      const padded = outward * (ndc + (PADDING[most] * (terms[axis] + terms[3])) / leastW);
      const place = ((padded + 1) / 2) * SIZE[axis] + outward * (SNAPPING + (most ? 1e-4 : -1e-4));
      return outward * Math.min(Math.max(place, 0), SIZE[axis] - 1);
    });
    const nearest =
      (Math.max(...clips.map((clip) => clip[2])) + PADDING[most] * terms[2]) / (leastW - PADDING[most] * terms[3]);
    return [...sides, nearest + DEPTH_STEPS];
  });
  [-pixels[0], -pixels[1], pixels[2], pixels[3], depth].forEach((value, i) => {
    assert(value >= inner[i] && value <= outer[i], `Number ${i} is ${value}, not from ${inner[i]} to ${outer[i]}`);
  });
}

function boxFootprintsAreTight(): void {
  for (let index = 0; index < 400; index++) {
    const random = new Random(1, index);
    const { vp, origin, centre, size } = randomCase(random);
    const [min, max] = [-1, 1].map((side) => centre.map((at) => Math.fround(at + side * size * random.next())));
    const box = { min: subtract(min, origin), max: subtract(max, origin) };
    const pixels = [0, 0, 0, 0];
    const depth = ck_boxFootprint(min, max, origin, vp, SIZE, pixels);
    const reach = box.max.map((high, axis) => Math.max(high, -box.min[axis]));
    assertFootprint(depth, pixels, vp, reach, [cornersOf(box), cornersOf(box)]);
  }
}

/** The points of a sphere that are farthest to each side, nearest, and of least w. Found by climbing. */
function extremesOf(centre: Vector, radius: number, vp: Matrix): Vector[] {
  const [x, y, z, w] = [0, 1, 2, 3].map((row) => [vp[row], vp[4 + row], vp[8 + row]]);
  const toward = (direction: Vector) => add(centre, scale(direction, radius / (length(direction) || 1)));
  const sides = [0, 1, 2, 3].map((side) => {
    let point = centre;
    for (let step = 0; step < 8; step++) {
      const clip = transform(vp, point);
      point = toward(scale(subtract([x, y][side & 1], scale(w, clip[side & 1] / clip[3])), side < 2 ? -1 : 1));
    }
    return point;
  });
  return [...sides, toward(z), toward(scale(w, -1))];
}

function sphereFootprintsAreTight(): void {
  for (let index = 0; index < 400; index++) {
    const { vp, origin, centre, size } = randomCase(new Random(2, index));
    const pixels = [0, 0, 0, 0];
    const depth = ck_sphereFootprint(centre, size, origin, vp, SIZE, pixels);
    const relative = subtract(centre, origin);
    const reach = relative.map((at) => Math.abs(at) + size);
    const radii = [size + 2 ** -24 * length(centre), 1.002 * (size + 2 ** -21 * length(centre))];
    const shapes = radii.map((radius) => extremesOf(relative, radius, vp));
    assertFootprint(depth, pixels, vp, reach, shapes);
  }
}

function footprintsAtTheLimits(): void {
  const perspective = plainProjection({ far: Infinity, depthRange: 2 });
  const orthographic = plainProjection({ orthographic: true, depthRange: 2 });
  const depthsOf = (vp: Matrix, centre: Vector, size: number) => [
    ck_boxFootprint(subtract(centre, [size, size, size]), add(centre, [size, size, size]), [0, 0, 0], vp, SIZE, []),
    ck_sphereFootprint(centre, size, [0, 0, 0], vp, SIZE, []),
  ];
  for (const vp of [perspective, orthographic]) {
    // Across the near plane, across the eye's plane, and behind the eye.
    for (const z of [-1.4, 0, 9]) assert.deepEqual(depthsOf(vp, [0, 0, z], 0.5), [2, 2]);
    assert.deepEqual(depthsOf(vp, [0, 0, -9e14], 2e14), [2, 2]);
    for (const bad of [Number.NaN, Infinity, -1e20]) {
      for (const axis of [0, 1, 2]) assert.deepEqual(depthsOf(vp, [0, 0, -9].with(axis, bad), 0.5), [2, 2]);
    }
    assert(depthsOf(vp, [0, 0, -1.51], 0.5).every((depth) => depth > 0.9 && depth < 1));
  }
  assert.deepEqual(depthsOf(orthographic, [0, 0, -200], 1), [DEPTH_STEPS, DEPTH_STEPS]);
  assert(
    depthsOf(
      perspective.map((entry) => entry / 100),
      [0, 0, -9],
      1,
    ).every((depth) => depth < 1),
  );
}

/** Shapes that reach much farther from the origin on one side than on the other, under a camera whose w is small. */
function largeShapesAreHeld(): void {
  const vp = plainProjection({ far: Infinity, depthRange: 2 }).map((entry) => entry / 1024);
  const pixels = [0, 0, 0, 0];
  for (const axis of [0, 1]) {
    for (const side of [-1, 1]) {
      const box = { min: [-1, -1, -5], max: [1, 1, -4] };
      (side < 0 ? box.min : box.max)[axis] = side * 1e4;
      const depth = ck_boxFootprint(box.min, box.max, [0, 0, 0], vp, SIZE, pixels);
      assertFootprint(depth, pixels, vp, [1, 1, 5].with(axis, 1e4), [cornersOf(box), cornersOf(box)]);
    }
  }

  // A sphere that all but touches the eye, and one round the origin.
  const wide = plainProjection({ left: -9, right: 9, far: Infinity, depthRange: 2 });
  const shifted = multiply(
    plainProjection({ orthographic: true, far: 1e4, depthRange: 2 }),
    translation([0, 0, -2000]),
  );
  for (const [camera, centre, radius] of [
    [wide, [0, 0, -100], 90],
    [shifted, [0, 0, 0], 1900],
  ] as [Matrix, Vector, number][]) {
    const rounded = camera.map(Math.fround);
    const depth = ck_sphereFootprint(centre, radius, [0, 0, 0], rounded, SIZE, pixels);
    const shapes = [1, 1.002].map((growth) => extremesOf(centre, radius * growth, rounded));
    assertFootprint(
      depth,
      pixels,
      rounded,
      centre.map((at) => Math.abs(at) + radius),
      shapes,
    );
  }
}

/** Quickest first. */
export const FALLBACK_CHECKS = [
  footprintsAtTheLimits,
  largeShapesAreHeld,
  boxFootprintsAreTight,
  sphereFootprintsAreTight,
];
