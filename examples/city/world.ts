import * as THREE from 'three';
import type { CameraRig } from '../shared/CameraRig.js';
import type { View } from '../shared/camera.js';

/** A scene to show, and where it is seen from. */
export interface World {
  name: string;
  scene: THREE.Scene;
  view: View;
  /** Moves the camera on by so many seconds. */
  move(rig: CameraRig, seconds: number): void;
}

export function meshesIn(root: THREE.Object3D): THREE.Mesh[] {
  const meshes: THREE.Mesh[] = [];
  root.traverse((object) => 'geometry' in object && meshes.push(object as THREE.Mesh));
  return meshes;
}

/** Frees what a scene has on the GPU. */
export function disposeOf(scene: THREE.Scene): void {
  const meshes = meshesIn(scene);
  for (const geometry of new Set(meshes.map((mesh) => mesh.geometry))) geometry.dispose();
  for (const material of new Set(meshes.flatMap((mesh) => mesh.material))) {
    for (const value of Object.values(material)) if (value instanceof THREE.Texture) value.dispose();
    material.dispose();
  }
}
