// Runs in the browser.
import { Color, DirectionalLight, MathUtils, Matrix4, PerspectiveCamera, Scene, type WebGLRenderer } from 'three';
import { type Contender, HEADINGS, type Timing } from '../race.js';
import { createRenderer, type Entrant, PIXELS, raceFrames, requireSamePicture } from '../three/stage.js';
import { type Instanced, type Instances, RENDERERS } from './renderers.js';

export interface Workload {
  /** How many instances move each frame. */
  moving?: number;
  levels?: boolean;
  shadows?: boolean;
  /** Whether the camera looks in from the edge, and so sees most of the instances. */
  fromOutside?: boolean;
}

const COUNT = 100_000;
const RADIUS = 500;
const STEP = 0.5;

function createInstances({ levels, moving }: Workload): Instances {
  MathUtils.seededRandom(1);
  const random = (): number => MathUtils.seededRandom();
  const matrices = Array.from({ length: COUNT }, () => {
    const [distance, angle] = [RADIUS * Math.sqrt(random()), 2 * Math.PI * random()];
    const turned = new Matrix4().makeRotationY(7 * random());
    return turned.setPosition(distance * Math.cos(angle), 20 * random() - 10, distance * Math.sin(angle));
  });
  const colors = matrices.map(() => new Color().setHSL(random(), 1, 0.5));
  // A turned unit box is about 1.3 wide, and the field of view is 36°.
  const at = (distance: number) => ({ distance, pixels: (1.3 * PIXELS) / (0.65 * distance) });
  return {
    matrices,
    colors,
    reach: moving ? STEP : 0,
    allMove: moving === COUNT,
    levels: levels ? [at(100), at(250)] : [],
  };
}

function createSun(): DirectionalLight {
  const sun = new DirectionalLight();
  sun.castShadow = true;
  sun.position.set(0, 200, 0);
  Object.assign(sun.shadow.camera, { left: -140, right: 140, bottom: -140, top: 140 });
  return sun;
}

function createFrame(
  renderer: WebGLRenderer,
  { mesh, move }: Instanced,
  workload: Workload,
  poses: Matrix4[][],
): Contender['frame'] {
  const { moving = 0, shadows = false, fromOutside } = workload;
  const movers = Array.from({ length: moving }, (_, i) => (i * COUNT) / moving);
  const camera = new PerspectiveCamera(36, 1, 1, 3 * RADIUS);
  const sun = createSun();
  const scene = new Scene().add(mesh, sun, sun.target);
  mesh.traverse((object) => Object.assign(object, { castShadow: shadows }));
  renderer.shadowMap.enabled = shadows;

  return (heading) => {
    if (moving > 0) move(movers, poses[heading % 2]);
    camera.rotation.y = (2 * Math.PI * heading) / HEADINGS;
    camera.position.setScalar(0);
    if (fromOutside) camera.translateZ(1.5 * RADIUS);
    camera.getWorldDirection(sun.target.position).multiplyScalar(140);
    sun.position.copy(sun.target.position).setY(200);
    renderer.render(scene, camera);
  };
}

export function measure(workload: Workload): Timing[] {
  const instances = createInstances(workload);
  const step = new Matrix4().makeTranslation(0, STEP, 0);
  const poses = [instances.matrices, workload.moving ? instances.matrices.map((m) => m.clone().premultiply(step)) : []];

  const entrants = Object.entries(RENDERERS).flatMap(([name, create]): Entrant[] => {
    const renderer = createRenderer();
    const instanced = create(renderer, instances);
    if (!instanced) return [];
    const frame = createFrame(renderer, instanced, workload, poses);
    const isSlow = workload.moving === COUNT || name.includes('BatchedMesh');
    // BatchedMesh multiplies its matrices in another order, which moves a few edges.
    return [{ name, renderer, frame, frames: isSlow ? 2 : HEADINGS, tolerance: 20 }];
  });
  requireSamePicture(entrants);
  return raceFrames(entrants);
}
