import { DataTexture, FloatType, HalfFloatType, MeshStandardMaterial, RedFormat, UnsignedByteType } from 'three';
import { expect, test } from 'vitest';
import { displacementOf } from '../../../../src/three/materials/state.js';

const displaced = (type, displacementScale: number, displacementBias: number) =>
  displacementOf(
    new MeshStandardMaterial({
      displacementMap: new DataTexture(null, 1, 1, RedFormat, type),
      displacementScale,
      displacementBias,
    }),
  );

test('a map of bytes moves a vertex no further than its darkest or its lightest texel does', () => {
  expect([displaced(UnsignedByteType, 5, -1), displaced(UnsignedByteType, 1, -3)]).toEqual([4, 3]);
});

test('a map of floats may move a vertex any distance', () => {
  expect([displaced(FloatType, 1, 0), displaced(HalfFloatType, 1, 0)]).toEqual([Infinity, Infinity]);
});
