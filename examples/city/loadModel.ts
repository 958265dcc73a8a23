import * as THREE from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { type GLTF, GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';
import type { PickedGltf } from '../shared/PickedGltf.js';
import { meshesIn, type World } from './world.js';

const WHITE_IMAGE = Object.assign(document.createElement('canvas'), { width: 1, height: 1 });
WHITE_IMAGE.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(4).fill(255), 1), 0, 0);
const UP = new THREE.Vector3(0, 1, 0);

/** Points the scene's buffers and images at the chosen files, so that none is fetched. Returns the missing images. */
function linkFiles(picked: PickedGltf, link: (blob: Blob) => string): string[] {
  for (const [index, buffer] of picked.list('buffers').entries()) {
    const { uri, byteLength } = buffer;
    const chunk =
      uri === undefined && index === 0 && picked.binary && new Blob([picked.binary as Uint8Array<ArrayBuffer>]);
    if (!chunk && (uri === undefined || String(uri).startsWith('data:'))) continue;
    const blob = chunk || picked.find(String(uri));
    if (!blob) throw new Error(`its geometry is in ${uri}. Open that file together with it, or open their folder.`);
    if (blob.size < Number(byteLength)) {
      throw new Error(
        `${uri ?? 'its binary chunk'} has ${blob.size} bytes and should have ${byteLength}, as if cut short.`,
      );
    }
    buffer.uri = link(blob);
  }
  const missing = [];
  for (const image of picked.list('images')) {
    if (image.uri === undefined || String(image.uri).startsWith('data:')) continue;
    const file = picked.find(String(image.uri));
    if (!file) missing.push(String(image.uri));
    image.uri = file ? link(file) : WHITE_IMAGE.toDataURL();
  }
  return missing;
}

async function parse(picked: PickedGltf, renderer: THREE.WebGLRenderer, warnings: string[]): Promise<GLTF> {
  const urls: string[] = [];
  // The decoders are those of the installed three.js, which finds them beside its own files.
  const draco = new DRACOLoader();
  const ktx2 = new KTX2Loader().detectSupport(renderer);
  const manager = new THREE.LoadingManager();
  let unreadable = 0;
  manager.onError = () => unreadable++;
  try {
    const missing = linkFiles(picked, (blob) => urls[urls.push(URL.createObjectURL(blob)) - 1]);
    const loader = new GLTFLoader(manager).setDRACOLoader(draco).setKTX2Loader(ktx2).setMeshoptDecoder(MeshoptDecoder);
    const gltf = await loader.parseAsync(JSON.stringify(picked.json), '');
    const names = missing.length > 5 ? [...missing.slice(0, 5), `${missing.length - 5} more`] : missing;
    if (missing.length > 0)
      warnings.push(`These textures were not among the files, and are white: ${names.join(', ')}.`);
    if (unreadable > 0) warnings.push(`Textures that could not be read are left out: ${unreadable}.`);
    return gltf;
  } catch (error) {
    // The Draco decoder rejects with an object that holds its message.
    throw new Error(`${picked.name}: ${error instanceof Error ? error.message : Object(error).error}`);
  } finally {
    for (const url of urls) URL.revokeObjectURL(url);
    draco.dispose();
    ktx2.dispose();
  }
}

/** A file's default scene, seen from its first perspective camera, or else from outside. */
export async function loadModel(picked: PickedGltf, renderer: THREE.WebGLRenderer, warnings: string[]): Promise<World> {
  const gltf = await parse(picked, renderer, warnings);
  const model = gltf.scene ?? new THREE.Group();
  const { center, radius } = new THREE.Box3().setFromObject(model).getBoundingSphere(new THREE.Sphere());
  if (meshesIn(model).length === 0 || !(radius > 0 && radius < Infinity)) {
    throw new Error(`${picked.name}: its scene has no geometry to draw.`);
  }
  const scene = new THREE.Scene().add(model);
  scene.background = new THREE.Color('#27324a');

  const camera = new THREE.PerspectiveCamera(50, 1, radius / 1000, radius * 20);
  const target = center.clone();
  const own = model.getObjectByProperty('isPerspectiveCamera', true) as THREE.PerspectiveCamera | undefined;
  if (own) {
    own.getWorldPosition(camera.position);
    const distance = camera.position.distanceTo(center);
    camera.fov = own.fov;
    camera.far += distance;
    own
      .getWorldDirection(target)
      .multiplyScalar(Math.max(distance - radius, radius / 50))
      .add(camera.position);
  } else {
    const distance = (2.4 * radius) / Math.min(innerWidth / innerHeight, 1);
    camera.position.set(0.5, 0.4, 1).setLength(distance).add(center);
  }
  const move = (seconds: number): void =>
    void camera.position
      .sub(target)
      .applyAxisAngle(UP, seconds / 8)
      .add(target);
  return { name: picked.name, scene, camera, target, move };
}
