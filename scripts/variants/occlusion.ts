import { basename } from 'node:path';
import { mat4 } from 'gl-matrix';
import { BLOCK, createCity } from '../../examples/shared/city.js';
import { aimCamera, WIDESCREEN } from '../../harness/shared/cameras.js';
import type { Lens, Scene, Vec3 } from '../../harness/shared/scene.js';
import * as cullkit from '../../src/index.js';
import { markdownTable } from '../docs/sections.js';
import { rayCast } from './rayCast.js';
import { type Sighting, sightingsOf } from './sightings.js';
import { approximateBox, exactBox, exactSphere, viewCube } from './tightness.js';

const [WIDTH, HEIGHT] = [960, 540];
const DEPTH_RANGE = cullkit.DepthRange.NegativeOneToOne;

const boxDepth = ({ min, max, vp }: Sighting): number => cullkit.boxNearestDepth(min, max, vp, DEPTH_RANGE);

function sphereDepth({ sphere, camera }: Sighting): number {
  const centre = cullkit.transformSphere(sphere, sphere[3], camera.view);
  const front = [centre[0], centre[1], centre[2] + sphere[3]];
  return cullkit.boxNearestDepth(front, front, camera.projection, DEPTH_RANGE);
}

/** An approximation follows its exact version, and shares its depth: only the rect differs. */
const BOUNDS = [
  { name: 'projectBox', project: exactBox, depth: boxDepth },
  { name: 'projectBoxApprox', project: approximateBox, depth: boxDepth },
  { name: 'projectSphere', project: exactSphere, depth: sphereDepth },
  { name: 'projectSphereApprox', project: viewCube, depth: sphereDepth },
];

/** The playground's city, looking inward from twelve crossings: at the street, among the roofs and above them. */
function city(): Scene {
  const boxes = createCity(32);
  const world = mat4.identity([]) as number[];
  const corner = (start: number): Vec3 => [boxes[start], boxes[start + 1], boxes[start + 2]];
  const objects = Array.from({ length: boxes.length / 6 }, (_, id) => ({
    min: corner(id * 6),
    max: corner(id * 6 + 3),
    world,
  }));
  const lens: Lens = { type: 'perspective', yfov: 1, aspect: WIDESCREEN, znear: 1, zfar: 2000 };
  const cameras = Array.from({ length: 12 }, (_, i) => {
    const [x, z] = [Math.cos(i), Math.sin(i)].map((share) => Math.round(share * 9) * BLOCK);
    const height = [2, 40, 150][i % 3];
    return aimCamera(`crossing ${i}`, lens, [x, height, z], [-x, -height, -z]);
  });
  return { name: 'City', objects, cameras, notes: [] };
}

/** Over all cameras: the objects in the frustum, those that show in no pixel, and how many each of BOUNDS culls. */
function measureOcclusion(scene: Scene): { inView: number; hidden: number; culled: number[] } {
  const inView = sightingsOf(scene).filter(({ min, max, vp }) => cullkit.boxInFrustumExact(min, max, vp, DEPTH_RANGE));
  const totals = { inView: inView.length, hidden: 0, culled: BOUNDS.map(() => 0) };
  for (const camera of scene.cameras) {
    const sightings = inView.filter((sighting) => sighting.camera === camera);
    const { depths, shown } = rayCast(sightings, WIDTH, HEIGHT);
    const pyramid = cullkit.buildDepthPyramid(depths, WIDTH, HEIGHT, DEPTH_RANGE);
    const rect: number[] = [];
    for (const sighting of sightings) {
      if (!shown.has(sighting)) totals.hidden++;
      BOUNDS.forEach(({ name, project, depth }, i) => {
        if (!project(sighting, rect) || !cullkit.rectOccluded(rect, depth(sighting), pyramid, DEPTH_RANGE)) return;
        if (shown.has(sighting))
          throw new Error(`${name} culled a visible object of ${scene.name}, from ${camera.name}`);
        totals.culled[i]++;
      });
    }
  }
  return totals;
}

export function occlusionSection(scene: Scene): string {
  const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;
  const count = (value: number): string => value.toLocaleString('en');
  const measured = [city(), scene].map((each) => ({ name: basename(each.name), ...measureOcclusion(each) }));
  const rows = measured.flatMap(({ name, inView, hidden, culled }) =>
    BOUNDS.map((bounds, i) => {
      const [exact, drawn] = [culled[i - 1], inView - culled[i]];
      const loss =
        i % 2 ? [percent(1 - culled[i] / exact), percent(drawn / (inView - exact) - 1), 'about 10%'] : ['', '', ''];
      return [name, `\`${bounds.name}\``, percent(culled[i] / hidden), count(drawn), ...loss];
    }),
  );
  const header = [
    'Scene',
    'Rect from',
    'Hidden objects culled',
    'Left to draw',
    'Fewer culled than exact',
    'More drawn than exact',
    'Published loss',
  ];
  const scenes = measured.map(
    ({ name, inView, hidden }) => `${name}: ${count(inView)} objects in view, of which ${count(inView - hidden)} show.`,
  );
  return `${markdownTable(header, rows, [2, 3, 4, 5])}\n\nThe depth buffer is ${WIDTH} by ${HEIGHT}. ${scenes.join(' ')}`;
}
