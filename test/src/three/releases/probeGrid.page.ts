import * as THREE from 'three';
import { SceneCuller } from '../../../../src/three/index.js';
import { countDifferences, createRenderer, paintNow } from '../painter.page.js';

/** In r184 to r186 a LightProbeGrid is a plain Object3D, which WebGLRenderer finds by its flag. This one is baked white. */
export function lightByGrid() {
  const texture = new THREE.Data3DTexture(new Uint8Array(4 * 2 * 2 * 28).fill(128), 2, 2, 28);
  texture.needsUpdate = true;
  const boundingBox = new THREE.Box3().setFromCenterAndSize(new THREE.Vector3(), new THREE.Vector3(20, 20, 20));
  const fields = { isLightProbeGrid: true, texture, boundingBox, resolution: new THREE.Vector3(2, 2, 2) };
  const ball = new THREE.Mesh(new THREE.SphereGeometry(), new THREE.MeshStandardMaterial()).translateZ(-3);
  const [renderer, scene, camera] = [createRenderer(), new THREE.Scene().add(ball), new THREE.PerspectiveCamera()];
  const unlit = paintNow(renderer, scene, camera).pixels;
  scene.add(Object.assign(new THREE.Object3D(), fields));
  const lit = paintNow(renderer, scene, camera).pixels;
  new SceneCuller(renderer, scene);
  return { lit: countDifferences(unlit, lit), lost: countDifferences(lit, paintNow(renderer, scene, camera).pixels) };
}
