import { DepthPyramid, GpuCuller } from '../../../src/gpu/index.js';
import { type Plant, plant } from '../../harness/drivers/quirks.page.js';
import { camera, cube } from './cameras.js';
import { createContext, floatTexture } from './context.js';

const SIZE = 64;
/** From under a pixel to most of the screen, so that every level is read. */
const BOXES = Array.from({ length: 100 }, (_, i) => cube((i % 10) - 5, Math.floor(i / 10) - 5, -30, 0.05 * 1.06 ** i));

/** How many of 100 boxes in view each frame keeps. The screen has a wall until the faults come, and is then empty. */
export async function keptThrough(faults: Plant[], depthRange: number, wallFirst: boolean, without: string[]) {
  const gl = createContext({ without });
  const [culler, pyramid] = [new GpuCuller(gl), new DepthPyramid(gl, { depthRange })];
  culler.setBoxes(BOXES.flat());
  async function frame(depth: number) {
    const depths = Array(SIZE * SIZE).fill(depthRange === 2 ? 1 - depth : depth);
    pyramid.build(floatTexture(gl, SIZE, SIZE, depths), SIZE, SIZE);
    culler.cull({ ...camera({ depthRange }), pyramid });
    return (await culler.read()).length;
  }
  const before = wallFirst ? [await frame(0.25)] : [];
  const uproot = plant(...faults);
  const after = await frame(1).finally(uproot);
  gl.getExtension('WEBGL_lose_context')?.loseContext();
  return [...before, after];
}
