// Runs in the browser.
import * as B from '@babylonjs/core';
import { createCity } from '../../examples/shared/city.js';
import { type App, compareApps, createCanvas, LENS, type Outcome, PAINTS, placesOf, type Setting } from './city.js';
import { cullBabylon } from './recipes/babylon.js';

async function createApp({ blocks, shadows, rightHanded = false }: Setting, isCulled: boolean): Promise<App> {
  const canvas = createCanvas();
  const engine = new B.Engine(canvas, false);
  const scene = Object.assign(new B.Scene(engine), { useRightHandedSystem: rightHanded });
  const camera = new B.TargetCamera('', B.Vector3.Zero(), scene);
  Object.assign(camera, { fov: LENS.fovY, minZ: LENS.near, maxZ: LENS.far });
  const sun = new B.DirectionalLight('', new B.Vector3(0.6, -0.5, -0.45), scene);
  Object.assign(sun, { position: sun.direction.scale(-400), shadowFrustumSize: 300, shadowMinZ: 1, shadowMaxZ: 800 });
  const paints = PAINTS.map((rgb) => {
    const color = B.Color3.FromArray(rgb);
    return Object.assign(new B.StandardMaterial('', scene), { diffuseColor: color, emissiveColor: color.scale(0.3) });
  });
  const box = B.CreateBox('', {}, scene);
  const meshes = [...placesOf(createCity(blocks))].map(({ centre, size, paint }) => {
    const mesh = new B.Mesh('', scene);
    box.geometry?.applyToMesh(mesh);
    Object.assign(mesh, { material: paints[paint], receiveShadows: shadows });
    mesh.position.fromArray(centre);
    mesh.scaling.fromArray(size);
    return mesh.freezeWorldMatrix() as B.Mesh;
  });
  box.dispose();
  if (shadows) Object.assign(new B.ShadowGenerator(512, sun).getShadowMap() ?? {}, { renderList: meshes });
  const isWall = (mesh: B.Mesh): boolean => mesh.scaling.y > 4;
  if (isCulled)
    cullBabylon(
      scene,
      meshes.filter(isWall),
      meshes.filter((mesh) => !isWall(mesh)),
      [],
    );
  await scene.whenReadyAsync(true);
  return {
    gl: canvas.getContext('webgl2') as WebGL2RenderingContext,
    render(eye, target) {
      camera.position.fromArray(eye);
      camera.setTarget(B.Vector3.FromArray(target));
      scene.render();
    },
  };
}

export async function measure(setting: Setting, isTimed: boolean): Promise<Outcome> {
  return compareApps(await createApp(setting, false), await createApp(setting, true), isTimed);
}
