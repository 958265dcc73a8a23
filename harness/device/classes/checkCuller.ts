import { mat4, vec3 } from 'gl-matrix';
import { aimCamera } from '../../shared/cameras.js';
import { type CullFrame, emptied, type GpuClasses } from '../../shared/gpuClasses.js';
import type { Random } from '../../shared/random.js';
import { formatScalar } from '../../shared/report/format.js';
import type { SceneCamera } from '../../shared/scene.js';
import { type Viewpoint, viewpointOf } from '../cases/views.js';
import { type Bounds, CpuCuller, CULLED } from './cpuCuller.js';
import { cpuPyramid } from './cpuPyramid.js';
import { drawPicture } from './pictures.js';
import type { Tally } from './tally.js';

const OBJECTS = 600;
const [WIDTH, HEIGHT] = [161, 91];
/** What the manual gives for bounds that have no end. */
const EVERYWHERE = 3e38;

const PERSPECTIVE = { type: 'perspective', yfov: 1, aspect: WIDTH / HEIGHT, znear: 1, zfar: 200 } as const;
/** One for each depth range. */
const CAMERAS = [
  aimCamera('a camera along -z', PERSPECTIVE, [-20, 0, 0], [0, 0, -1]),
  aimCamera(
    'an orthographic camera',
    { type: 'orthographic', xmag: 70, ymag: 40, znear: 1, zfar: 200 },
    [30, 20, 10],
    [-1, -0.5, 2],
  ),
  aimCamera('a camera with no far plane', { ...PERSPECTIVE, zfar: null }, [-7, 12, 25], [2, -0.4, 1]),
];

/** In view or beside it. One box in four has huge bounds, as a road, a sea or a sky has. */
function drawBounds(random: Random, { view }: SceneCamera, shape: CullFrame['shape']): Bounds {
  const depth = random.scale(1, 300) * (random.chance(0.1) ? -1 : 1);
  const inView = [depth * random.between(-1.2, 1.2), depth * random.between(-0.7, 0.7), -depth];
  const centre = Array.from(vec3.transformMat4([], inView, mat4.invert([], view) as mat4), Math.fround);
  const size = (): number => Math.abs(depth) * random.scale(0.002, 0.3);
  if (shape === 'sphere') return [...centre, random.chance(0.02) ? random.pick([1e9, EVERYWHERE]) : size()];
  if (random.chance(0.01)) return [-1, -1, -1, 1, 1, 1].map((side) => side * EVERYWHERE);
  const huge = random.chance(0.25) ? random.pick([1e6, 1e9, 1e17]) : 0;
  return [-1, -1, -1, 1, 1, 1].map((side, i) => centre[i % 3] + side * (huge && random.chance(0.25) ? huge : size()));
}

function describeLevel(level: number): string {
  return level === CULLED ? 'culls it' : `keeps it at level ${level}`;
}

/** Culled counts as coarser than every level. */
const coarseness = (level: number): number => (level === CULLED ? Infinity : level);

async function checkFrame(
  device: GpuClasses,
  random: Random,
  tally: Tally,
  viewpoint: Viewpoint,
  shape: CullFrame['shape'],
): Promise<void> {
  const { camera, vp, depthRange } = viewpoint;
  const znear = camera.lens.type === 'perspective' ? camera.lens.znear : 0;
  const options = { viewProjection: vp, znear, viewport: [WIDTH, HEIGHT], minPixels: 1, lodPixels: [32, 16, 8, 4] };
  const cpu = new CpuCuller(viewpoint, options);
  const objects = Array.from({ length: OBJECTS }, () => drawBounds(random, camera, shape));
  const depths = objects.map((object) => cpu.nearestDepth(object)).filter((depth) => depth > 0 && depth < 1);
  const screen = { width: WIDTH, height: HEIGHT, format: 'DEPTH_COMPONENT24', depthRange } as const;
  const picture = drawPicture(random, screen, () => random.pick(depths));
  const given = objects.map((object) => cpu.grown(object, 1).map(Math.fround));
  const { occluded, first, second } = await device.cull({
    shape,
    bounds: Float32Array.from(given.flat()),
    picture,
    options,
  });

  const passes = [
    { name: 'behind walls', levels: occluded, pyramid: cpuPyramid(picture) },
    {
      name: 'in two phases on an empty screen',
      levels: first.map((level, id) => Math.max(level, second[id])),
      pyramid: cpuPyramid(emptied(picture)),
    },
  ];
  objects.forEach((object, id) => {
    const subject = (): string => `The ${shape} (${given[id].map(formatScalar).join(', ')}), for ${camera.name},`;
    for (const { name, levels, pyramid } of passes) {
      const [coarsest, exact, finest] = ([-1, 0, 1] as const).map((lean) => cpu.levelOf(object, pyramid, lean));
      const level = levels[id];
      const isAllowed =
        level === exact || (coarseness(level) >= coarseness(finest) && coarseness(level) <= coarseness(coarsest));
      if (isAllowed && level !== exact) tally.undecided++;
      tally.add(
        isAllowed,
        () => `${subject()} ${name}: the device ${describeLevel(level)}, but the CPU ${describeLevel(exact)}.`,
      );
    }
    // The first phase draws what was visible, and the second only the rest.
    const isInTurn = occluded[id] === CULLED ? first[id] === CULLED : first[id] !== CULLED && second[id] === CULLED;
    tally.add(isInTurn, () => `${subject()} is drawn in the wrong phase, or in both.`);
  });
}

/** Culls boxes and spheres by frustum, size and occlusion, in one pass and in two phases. */
export async function checkCuller(device: GpuClasses, random: Random, tally: Tally, onStep: () => void): Promise<void> {
  for (const [depthRange, camera] of CAMERAS.entries()) {
    for (const shape of ['box', 'sphere'] as const) {
      onStep();
      await checkFrame(device, random, tally, viewpointOf(camera, depthRange), shape);
    }
  }
}
