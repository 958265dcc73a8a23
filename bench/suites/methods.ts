import { markdownTable } from '../../scripts/docs/sections.js';
import { indexOfSlot } from '../../src/batch/shapes.js';
import { type Culler, raceCullers } from '../culler.js';
import { formatTime } from '../format.js';
import { allScenes } from '../gltfScene.js';
import { compileMethods, type Kernels, METHODS } from '../methods/kernels.js';
import { boxSet } from '../ours.js';
import { threeBoxes } from '../peers/three.js';
import { alternate, race } from '../race.js';
import { workloadFor } from '../scenes.js';
import type { Suite } from '../suite.js';
import { randomWorkload, SIGHTS, type Workload, ZNEAR } from '../workload.js';

const MEGABYTE = 2 ** 20;
/** Where things lie in the module's memory. There is room for 100,000 boxes. */
const [KEPT, IDS, BOUNDS, EXTENTS, END] = [1, 2, 3, 6, 9].map((megabytes) => megabytes * MEGABYTE);

function instantiate(wasm: Buffer): { kernels: Kernels; memory: WebAssembly.Memory } {
  const memory = new WebAssembly.Memory({ initial: END / 65536 });
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(wasm)), { env: { memory } });
  return { kernels: exports as unknown as Kernels, memory };
}

function methodCullers(wasm: Buffer, { count, boxes, views }: Workload): Culler[] {
  const { kernels, memory } = instantiate(wasm);
  const floatsAt = (address: number): Float32Array => new Float32Array(memory.buffer, address);
  const [bounds, extents, camera, planes] = [BOUNDS, EXTENTS, kernels.CAMERA.value, kernels.STAGED_PLANES.value].map(
    floatsAt,
  );
  for (let i = 0; i < count; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const [min, max, at] = [boxes[6 * i + axis], boxes[6 * i + 3 + axis], indexOfSlot(i, 6) + 4 * axis];
      [bounds[at], bounds[at + 12]] = [min, max];
      [extents[at], extents[at + 12]] = [(min + max) / 2, (max - min) / 2];
    }
  }
  const cameras = views.map((view) =>
    Float32Array.from([...view.planes, ...view.viewProjection, ZNEAR, SIGHTS[10].far].flatMap((x) => [x, x, x, x])),
  );
  const collect = (): Uint32Array => new Uint32Array(memory.buffer, IDS, kernels.collectSlots(KEPT, count, IDS));
  const generated = METHODS.map(({ title, name, isCentred }) => ({
    name: title,
    frame(heading: number) {
      camera.set(cameras[heading]);
      kernels[`mark_${name}`](isCentred ? EXTENTS : BOUNDS, count, KEPT);
      return collect();
    },
  }));
  const byAddress = (heading: number): Uint32Array => {
    planes.set(views[heading].planes);
    kernels.markByAddress(BOUNDS, count, KEPT);
    return collect();
  };
  return [...generated, { name: '4, with the corner chosen by load address', frame: byAddress }];
}

export const methods: Suite = {
  name: 'methods',
  async run() {
    const workload = randomWorkload(100_000);
    const ours = { ...boxSet(workload), name: '`BoxSet`: the same, after a 16-bit pass' };
    const { wasm, counts } = compileMethods();
    const timings = raceCullers([...methodCullers(wasm, workload), ours], { rounds: 7 });
    const rows = timings.map(({ name, ms }, i) => [name, ...(counts[i] ?? ['', '']), formatTime(ms)]);
    const markdown = markdownTable(['Method', 'Operations for four boxes', 'Loads', 'Time'], rows, [1, 2, 3]);
    return [{ id: 'methods', title: "Giesen's methods in SIMD", markdown }];
  },
};

const GOAL = 40;

/** How much of a cull is waiting for memory, and how much is the arithmetic that 128-bit SIMD cannot do without. */
export const limits: Suite = {
  name: 'limits',
  async run(settings) {
    const { kernels } = instantiate(compileMethods().wasm);
    const rows = (await allScenes(settings)).map((scene) => {
      const workload = workloadFor(scene);
      const set = boxSet(workload);
      const { ours, peer } = alternate(set, threeBoxes(workload));
      const distances = { name: 'distances', frame: () => kernels.distancesOnly(BOUNDS, workload.count) };
      const warm = race([set, distances]).map(({ ms }) => ms);
      return [scene.name, ...[peer / GOAL, ours, ...warm].map(formatTime)];
    });
    const header = ['Scene', `${GOAL}x three.js`, '`BoxSet`', 'With warm caches', 'Six distances for every box'];
    return [{ id: 'limits', title: 'What limits a BoxSet', markdown: markdownTable(header, rows, [1, 2, 3, 4]) }];
  },
};
