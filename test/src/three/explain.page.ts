// What a user is told: explain, the counts of each pass, the buffer's picture and compareCulling.
import * as THREE from 'three';
import { compareCulling } from '../../../src/three/compareCulling.js';
import { SceneCuller } from '../../../src/three/sceneCuller.js';
import { createPainter, type Kind, type Painter } from './painter.page.js';
import { at, basic, createStreet } from './street.page.js';

let painter: Painter;

export async function use(kind: Kind) {
  painter = await createPainter(kind);
}

async function inStreet<Result>(options: object, act: (street) => Promise<Result>) {
  const street = createStreet();
  const culler = new SceneCuller(painter.renderer, street.scene, options);
  try {
    return await act({ ...street, culler, paint: () => painter.paint(street.scene, street.camera) });
  } finally {
    culler.dispose();
  }
}

export const explainEach = (options: object) =>
  inStreet(options, async ({ scene, culler, paint, wall, crates, parent }) => {
    const [hidden, behind, tiny, glass, never, off] = crates;
    behind.position.z = 20;
    at(tiny, 9, 0, -20).scale.setScalar(0.01);
    Object.assign(at(glass, -9, 0, -20), { material: basic('red', { transparent: true }) });
    never.frustumCulled = off.visible = false;
    const early = culler.explain(wall);
    await paint();
    const late = scene.add(wall.clone()).children.at(-1);
    const objects = { wall, hidden, behind, tiny, glass, never, off, parent, late };
    return {
      early,
      ...Object.fromEntries(Object.entries(objects).map(([name, object]) => [name, culler.explain(object)])),
    };
  });

/** The text of each frame, with nothing behind the wall. */
export const backOff = () =>
  inStreet({ occlusion: true }, async ({ culler, paint, crates }) => {
    for (const crate of crates) crate.position.z = -5;
    for (let frame = 0; frame < 5; frame++) await paint();
    return [culler.explain(), culler.explain(crates[0]).reason, culler.readOcclusionImage() ?? 'no image'];
  });

/** A letter for each frame: the scene rests, is culled, or has its crates occluded. They go behind the wall halfway. */
export const restWhole = () =>
  inStreet({ occlusion: true }, async ({ culler, paint, crates }) => {
    let letters = '';
    for (let frame = 0; frame < 20; frame++) {
      for (const crate of crates) crate.position.z = frame < 13 ? -5 : -20;
      const { calls } = await paint();
      letters += calls === 1 ? 'o' : culler.explain().includes('whole scene is left') ? 'r' : 'c';
    }
    return letters;
  });

export const countPasses = () =>
  inStreet({ occlusion: true }, async ({ scene, camera, culler, wall }) => {
    scene.add(Object.assign(new THREE.DirectionalLight(), { castShadow: true }));
    wall.castShadow = true;
    painter.renderer.render(scene, camera);
    scene.overrideMaterial = basic('white', { depthTest: false, depthWrite: false });
    painter.renderer.render(scene, camera);
    const passes = culler.passes.map((pass) => [
      pass.kind,
      pass.camera === camera,
      !!pass.overrideMaterial,
      pass.occluded,
    ]);
    return { passes, occluded: culler.stats.occluded };
  });

/** The brightness of the picture at its centre, above that, and below. The wall is raised. */
export const readImage = () =>
  inStreet({ occlusion: true }, async ({ culler, paint, wall }) => {
    wall.position.y = 2;
    await paint();
    const { width, height, data } = culler.readOcclusionImage();
    return [0.5, 0.2, 0.8].map((y) => data[4 * (Math.floor(y * height) * width + width / 2)]);
  });

/** @param isWrong Whether a wall that is not there is listed as an occluder. */
export function compare(isWrong: boolean, toTarget: boolean) {
  const ghost = at(new THREE.Mesh(new THREE.PlaneGeometry(5, 5)), 0, 0, -10);
  return inStreet({ occlusion: true, occluders: isWrong ? [ghost] : [] }, async ({ scene, camera, culler, wall }) => {
    const { renderer } = painter;
    const Target = Reflect.get(THREE, painter.isWebGL ? 'WebGLRenderTarget' : 'RenderTarget');
    const target = toTarget ? new Target(64, 64, { type: THREE.HalfFloatType }) : null;
    wall.visible = !isWrong;
    renderer.info.autoReset = true;
    const result = await compareCulling(culler, () => {
      renderer.setRenderTarget(target);
      renderer.render(scene, camera);
      renderer.setRenderTarget(null);
    });
    return { ...result, autoReset: renderer.info.autoReset, occluded: culler.stats.occluded };
  });
}

/** The crates are in a batch too, and the wall is under an object of a kind that we do not know. */
export const withUnknowns = (isWallUnderIt: boolean) =>
  inStreet({ occlusion: true }, async ({ scene, culler, paint, crates, wall }) => {
    const batch = new THREE.BatchedMesh(12, 24, 36, basic('lime'));
    const shape = batch.addGeometry(crates[0].geometry);
    for (const { position } of crates)
      batch.setMatrixAt(batch.addInstance(shape), new THREE.Matrix4().setPosition(position));
    const portal = Object.assign(new THREE.Object3D(), { isPortal: true });
    scene.add(batch, isWallUnderIt ? portal.add(wall) : portal);
    await paint();
    return { ...culler.stats, text: culler.explain() };
  });

export const misuse = () =>
  inStreet({}, async ({ culler, scene }) => {
    const attempts = [
      () => culler.explain(undefined),
      () => compareCulling(scene, () => {}),
      () => compareCulling(culler, undefined),
      () => compareCulling(culler, () => {}),
      () => new SceneCuller(painter.renderer, new THREE.Scene(), { occludees: [null] }),
      () => new SceneCuller(painter.renderer, new THREE.Scene(), { backOff: 0 as never }),
      () => culler.dispose() ?? compareCulling(culler, () => {}),
    ];
    const messages = [];
    for (const attempt of attempts) messages.push(await (async () => attempt())().catch((error) => error.message));
    return messages;
  });

/** The methods of the renderer, its back end and its context that differ after a culler has come and gone. */
export async function leftovers() {
  const { renderer } = painter;
  const parts = [renderer, renderer.shadowMap, Reflect.get(renderer, 'backend') ?? {}, renderer.getContext() ?? {}];
  const methodsOf = (part: object) => Object.entries(part).filter(([, value]) => typeof value === 'function');
  const before = parts.map((part) => new Map(methodsOf(part)));
  await inStreet(
    { occlusion: true },
    ({ paint, crate }) => Object.assign(crate, { onBeforeRender() {}, material: basic('red') }) && paint(),
  );
  // A render leaves the class's own methods in these fields.
  const isOurs = (part: object, method: unknown) =>
    method !== Object.getPrototypeOf(part).renderObject && method !== Object.getPrototypeOf(part)._renderObjectDirect;
  return parts.flatMap((part, i) =>
    methodsOf(part)
      .filter(([name, method]) => method !== before[i].get(name) && isOurs(part, method))
      .map(([name]) => name),
  );
}
