import * as cullkit from '../../src/index.js';
import { markdownTable } from '../docs/sections.js';
import type { Sighting } from './sightings.js';

const LENGTHS = [1e5, 1e7, 1e9];
const PLANE_TESTS = [
  cullkit.boxInFrustum,
  cullkit.boxInFrustumPVertex,
  cullkit.boxInFrustumAbs,
  cullkit.boxInFrustumDoubled,
  cullkit.boxInFrustumSignFlip,
];
const TRANSFORMS = [cullkit.transformAabb, cullkit.transformAabbAbs];

/** Each box with one of its six faces, in turn, moved far out. What was visible of it still is. */
function stretched(visible: Sighting[], length: number): Sighting[] {
  return visible.map((sighting, i) => {
    const [min, max] = [[...sighting.min], [...sighting.max]];
    if (i % 6 < 3) min[i % 3] -= length;
    else max[i % 3] += length;
    return { ...sighting, min, max };
  });
}

/** How many visible boxes each method loses to rounding once they are very long. */
export function longBoxTable(visible: Sighting[]): string {
  const keepers = [
    ...PLANE_TESTS.map((twin) => ({
      name: twin.name,
      keeps: ({ min, max, planes }: Sighting) => twin(min, max, planes),
    })),
    ...TRANSFORMS.map((twin) => ({
      name: twin.name,
      keeps: ({ min, max, camera }: Sighting): boolean => {
        const [lo, hi, planes]: number[][] = [[], [], []];
        twin(min, max, camera.view, lo, hi);
        cullkit.frustumPlanes(camera.projection, cullkit.DepthRange.NegativeOneToOne, planes);
        return cullkit.boxInFrustum(lo, hi, planes);
      },
    })),
  ];
  const sets = LENGTHS.map((length) => stretched(visible, length));
  return markdownTable(
    ['Visible boxes lost, when stretched by', ...LENGTHS.map((length) => length.toExponential().replace('+', ''))],
    keepers.map(({ name, keeps }) => [`\`${name}\``, ...sets.map((set) => set.filter((box) => !keeps(box)).length)]),
    [1, 2, 3],
  );
}
