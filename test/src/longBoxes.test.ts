import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BoxSet, BoxTree, OcclusionBuffer } from '../../src/index.js';
import { plainProjection, Random } from '../oracle/index.js';
import { BACKENDS, PLAIN_PLANES } from './batch/support.js';

// projectBox and projectBoxSilhouette lose the near end of a box that has one huge bound.

const filesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => /\.(ts|glsl)$/.test(path) && !path.startsWith('generated'))
    .map((path) => `${folder}/${path}`.replaceAll('\\', '/'));

test('only the footprint for occlusion, which adds their rounding to its margin, calls those two', () => {
  const callers = ['glsl', 'src'].flatMap(filesIn).filter((path) => {
    // A chunk must be included, and a twin or a kernel imported.
    return /(cullkit\/|import \{[^}]*\b)projectBox(Silhouette)?(_at)?\b/.test(readFileSync(path, 'utf8'));
  });
  expect(callers).toEqual(['glsl/occlusion/internal/ck_boxFootprint.glsl']);
});

test.each(BACKENDS)('on %s, a long box whose near end shows beside a wall is not hidden', (backend) => {
  const random = new Random(1);
  const buffer = new OcclusionBuffer(64, 64, { backend });
  for (let i = 0; i < 200; i++) {
    const [length, end] = [random.magnitude(1e3, 1e37), random.between(0.5, 9)];
    // The wall covers the left half of the view, or the lower half, or the middle, where what is far away shows.
    const [wall, box] = random.pick([
      [
        [-99, -99, -6, 0, 99, -5],
        [-length, -1, -11, end, 1, -10],
      ],
      [
        [-99, -99, -6, 99, 0, -5],
        [-1, -length, -11, 1, end, -10],
      ],
      [
        [-2, -2, -6, 2, 2, -5],
        [5, -1, -length, 6, 1, -10],
      ],
    ]);
    buffer.begin(plainProjection());
    buffer.drawBoxes(wall);
    expect(buffer.boxVisible(box.slice(0, 3), box.slice(3)), String(box)).toBe(true);
    for (const type of [BoxSet, BoxTree]) {
      expect([...type.from(Float32Array.from(box), { backend }).cull(PLAIN_PLANES, buffer)], String(box)).toEqual([0]);
    }
  }
});
