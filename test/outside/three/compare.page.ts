// Runs an app twice: with no culler, and with one.
import { WebGLRenderer } from 'three';
import { WebGPURenderer } from 'three/webgpu';
import { SceneCuller } from '../../../src/three/sceneCuller.js';
import { countDifferences, randomFrom } from '../../src/three/painter.page.js';
import { createSuburb } from '../../src/three/shadows/suburb.page.js';
import { FRAMES, SIZE } from './app.js';
import { apps } from './apps.page.js';
import { nodeApps } from './nodeApps.page.js';

async function run(name: string, isCulled: boolean) {
  // Passes make their noise from it.
  const random = randomFrom(1);
  Math.random = () => random(0, 1);
  const isWebGL = name in apps;
  const renderer = isWebGL ? new WebGLRenderer() : await new WebGPURenderer({ forceWebGL: true }).init();
  renderer.setSize(SIZE, SIZE);
  renderer.shadowMap.enabled = true;
  renderer.info.autoReset = false;
  const world = { ...createSuburb(), renderer };
  const {
    options,
    update,
    render = () => renderer.render(world.scene, world.camera),
    close,
  } = await (apps[name] ?? nodeApps[name])(world);
  const culler = isCulled ? new SceneCuller(renderer, world.scene, { occlusion: true, ...options }) : undefined;

  const gl = renderer.getContext();
  const frames = [];
  for (let frame = 0; frame < FRAMES; frame++) {
    world.walk(frame);
    update?.();
    // That renderer draws shadow maps and passes once in a frame of its own loop.
    if (!isWebGL) renderer._nodes.nodeFrame.update();
    renderer.info.reset();
    render(frame);
    const pixels = new Uint32Array(SIZE * SIZE);
    gl.readPixels(0, 0, SIZE, SIZE, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
    const { calls, drawCalls, triangles } = renderer.info.render;
    frames.push({ pixels, calls: isWebGL ? calls : drawCalls, triangles });
  }
  const explanation = culler?.explain();
  culler?.dispose();
  await close?.();
  renderer.dispose();
  if (isWebGL) renderer.forceContextLoss();
  return { frames, explanation };
}

/** Draws and triangles are means over the frames after the first, without the culler and with it. */
export async function compareApp(name: string) {
  const [plain, culled] = [await run(name, false), await run(name, true)];
  const mean = (count: 'calls' | 'triangles') =>
    [plain, culled].map(({ frames }) =>
      Math.round(frames.slice(1).reduce((sum, frame) => sum + frame[count], 0) / (FRAMES - 1)),
    );
  return {
    differing: plain.frames.map(({ pixels }, frame) => countDifferences(pixels, culled.frames[frame].pixels)),
    fewestColors: Math.min(...plain.frames.map(({ pixels }) => new Set(pixels).size)),
    draws: mean('calls'),
    triangles: mean('triangles'),
    explanation: culled.explanation,
  };
}
