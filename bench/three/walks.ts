// Runs in the browser.
import {
  BoxGeometry,
  Group,
  InstancedMesh,
  type Material,
  MathUtils,
  Matrix4,
  Mesh,
  MeshNormalMaterial,
  MeshStandardMaterial,
  type Object3D,
  PlaneGeometry,
  Vector3,
} from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';
import { createTown, TOWN_BLOCK } from '../../examples/shared/town.js';
import { city, createEmptyWorld, type World } from './scenes.js';
import { createRenderer } from './stage.js';
import { type Sunlight, withShadows } from './sunlight.js';

/** The keys are evenly spaced over the frames, with straight lines between them. `fov` is vertical, in degrees. */
export interface Walk {
  fov: number;
  near: number;
  far: number;
  frames: number;
  keys: { eye: number[]; target: number[] }[];
}

/** A glTF file, and the folder of three.js's decoders for compressed ones. */
export interface ModelSource {
  url: string;
  decodersUrl: string;
  walk: Walk;
}

/** A world whose `advance` takes the number of a frame. */
export interface Tour extends World {
  frames: number;
}

export type TourSource = keyof typeof GENERATED | ModelSource | { lit: TourSource; sunlight: Sunlight };

function tourOf(model: Object3D, { fov, near, far, frames, keys }: Walk, edit?: (frame: number) => void): Tour {
  const { scene, camera } = createEmptyWorld(far);
  scene.add(model);
  Object.assign(camera, { fov, near }).updateProjectionMatrix();
  const [from, to] = [new Vector3(), new Vector3()];
  function advance(frame: number): void {
    const place = (frame / frames) * (keys.length - 1);
    const [last, next] = [keys[Math.floor(place)], keys[Math.ceil(place)]];
    camera.position.lerpVectors(from.fromArray(last.eye), to.fromArray(next.eye), place % 1);
    camera.lookAt(from.fromArray(last.target).lerp(to.fromArray(next.target), place % 1));
    edit?.(frame);
  }
  return { scene, camera, advance, frames };
}

/** Along a street at eye height, looking from side to side. */
function streetWalk(length: number): Walk {
  const keys = Array.from({ length: 25 }, (_, key) => {
    const [z, turn] = [length * (0.5 - key / 24), Math.sin(key / 2)];
    return { eye: [0.5, 1.7, z], target: [0.5 + Math.sin(turn), 1.75, z - Math.cos(turn)] };
  });
  return { fov: 60, near: 0.1, far: 1000, frames: 360, keys };
}

/** Round the town and above its roofs, from where little is hidden. */
function flight(radius: number): Walk {
  const keys = Array.from({ length: 25 }, (_, key) => ({
    eye: [radius * Math.cos(key / 4), 1.5 * radius, radius * Math.sin(key / 4)],
    target: [0, 0, 0],
  }));
  return { ...streetWalk(0), keys };
}

/** A town with one more mesh, of which a vertex moves in every `period`th frame. */
function editedTour(geometry: PlaneGeometry, period: number): Tour {
  const position = geometry.getAttribute('position');
  const mesh = new Mesh<PlaneGeometry, Material>(geometry, new MeshStandardMaterial({ color: 'tan' }));
  return tourOf(new Group().add(createTown(8), mesh), streetWalk(2 * TOWN_BLOCK), (frame) => {
    if (frame % period > 0 || !('addUpdateRange' in position)) return;
    position.setY(frame, position.getY(frame) + 0.001);
    position.addUpdateRange(3 * frame, 3);
    position.needsUpdate = true;
  });
}

/** The city of simple meshes, on a ground that can take their shadows. */
function cityTour(): Tour {
  const { scene, camera } = city(20_000);
  const ground = new Mesh(new PlaneGeometry(1000, 1000).rotateX(-Math.PI / 2), new MeshStandardMaterial());
  const blocks = scene.children.filter((child) => child instanceof Group);
  return tourOf(new Group().add(ground, ...blocks), {
    ...streetWalk(160),
    near: camera.near,
    far: camera.far,
    frames: 96,
  });
}

/** 2,000 `InstancedMesh`es of 100 boxes. Those of one mesh lie within `spread` of each other, in a field 1,000 wide. */
function fieldTour(spread: number): Tour {
  const [geometry, material, matrix] = [new BoxGeometry(), new MeshNormalMaterial(), new Matrix4()];
  MathUtils.seededRandom(1);
  const within = (width: number): number => width * (MathUtils.seededRandom() - 0.5);
  const meshes = Array.from({ length: 2000 }, () => {
    const mesh = new InstancedMesh(geometry, material, 100);
    mesh.position.set(within(1000 - spread), 0, within(1000 - spread));
    for (let id = 0; id < 100; id++)
      mesh.setMatrixAt(id, matrix.makeRotationY(id).setPosition(within(spread), within(1), within(spread)));
    return mesh;
  });
  return tourOf(new Group().add(...meshes), { ...streetWalk(200), frames: 120 });
}

const GENERATED = {
  patches: () => fieldTour(20),
  scattered: () => fieldTour(1000),
  city: cityTour,
  town: () => tourOf(createTown(12), streetWalk(4 * TOWN_BLOCK)),
  hamlet: () => tourOf(createTown(2), flight(1.5 * TOWN_BLOCK)),
  terrain: () => editedTour(new PlaneGeometry(400, 400, 999, 999).rotateX(-Math.PI / 2).translate(0, -0.5, 0), 10),
  wall: () => editedTour(new PlaneGeometry(30, 20, 170, 170).translate(0, 10, -1.5 * TOWN_BLOCK), 3),
};

export async function loadTour(source: TourSource): Promise<Tour> {
  if (typeof source === 'string') return GENERATED[source]();
  if ('lit' in source) return withShadows(await loadTour(source.lit), source.sunlight);
  const probe = createRenderer();
  const draco = new DRACOLoader().setDecoderPath(`${source.decodersUrl}draco/gltf/`);
  const ktx2 = new KTX2Loader().setTranscoderPath(`${source.decodersUrl}basis/`).detectSupport(probe);
  const loader = new GLTFLoader().setMeshoptDecoder(MeshoptDecoder).setDRACOLoader(draco).setKTX2Loader(ktx2);
  const { scene } = await loader.loadAsync(source.url);
  probe.forceContextLoss();
  draco.dispose();
  ktx2.dispose();
  return tourOf(scene, source.walk);
}
