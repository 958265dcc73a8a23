import * as THREE from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { type GLTF, GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';
import type { Model } from '../shared/model.js';
import type { PickedGltf } from '../shared/PickedGltf.js';
import { checkReferences } from './references.js';
import type { World } from './world.js';

const WHITE_IMAGE = Object.assign(document.createElement('canvas'), { width: 1, height: 1 });
WHITE_IMAGE.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(4).fill(255), 1), 0, 0);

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

/** A file with no scene is a library of nodes. All of them are shown, as `cullkit validate` takes them. */
function addScene(picked: PickedGltf): void {
  if (picked.list('scenes').length > 0) return;
  const children = new Set(picked.list('nodes').flatMap((node) => node.children));
  picked.json.scenes = [{ nodes: [...picked.list('nodes').keys()].filter((node) => !children.has(node)) }];
  picked.json.scene = 0;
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
    checkReferences(picked.json);
    addScene(picked);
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
    const cause = error instanceof Error ? error.message : Object(error).error;
    const isCrash = error instanceof TypeError || error instanceof RangeError;
    const damaged = `three.js cannot read it, so it may be damaged. The Khronos glTF Validator can say where. (${cause})`;
    throw new Error(`${picked.name}: ${isCrash ? damaged : cause}`);
  } finally {
    for (const url of urls) URL.revokeObjectURL(url);
    draco.dispose();
    ktx2.dispose();
  }
}

/** A model's meshes and materials, ready to draw. */
export async function modelWorld({ file, view, warnings }: Model, renderer: THREE.WebGLRenderer): Promise<World> {
  const gltf = await parse(file, renderer, warnings);
  // three.js keeps extensions that it does not know, and does not act on them.
  gltf.scene.traverse((object) => {
    if (object.userData.gltfExtensions?.KHR_node_visibility?.visible === false) object.visible = false;
  });
  const scene = new THREE.Scene().add(gltf.scene);
  scene.background = new THREE.Color('#27324a');
  return { name: file.name, scene, view, move: (rig, seconds) => rig.turn(seconds / 8) };
}
