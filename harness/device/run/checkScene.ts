import { BoxSet } from '../../../src/batch/index.js';
import { DepthRange } from '../../../src/depthRange.js';
import { transformAabb } from '../../../src/generated/f64.js';
import { ck_storedBox } from '../../../src/generated/private32.js';
import type { Gpu, Kernel } from '../../shared/gpu.js';
import type { Plan, PlannedFunction } from '../../shared/plan.js';
import type { CameraResult, SceneResult } from '../../shared/report/schema.js';
import type { SceneObject } from '../../shared/scene.js';
import { viewpointOf } from '../cases/views.js';
import { boundsFor } from '../verdict/judge.js';
import { BATCH_SIZE } from './batches.js';

const BOX_FLOATS = 6;
/** A box and six planes. */
const CALL_FLOATS = BOX_FLOATS + 24;

function worldBoxes(objects: readonly SceneObject[]): Float32Array {
  const boxes = new Float32Array(objects.length * BOX_FLOATS);
  objects.forEach(({ min, max, world }, id) => {
    const box = boxOf(boxes, id);
    transformAabb(min, max, world, box, box.subarray(3));
  });
  return boxes;
}

function boxOf(boxes: Float32Array, id: number): Float32Array {
  return boxes.subarray(id * BOX_FLOATS, (id + 1) * BOX_FLOATS);
}

/** One word a box: 1 if the device keeps it. */
async function cullOnDevice(gpu: Gpu, kernel: Kernel, boxes: Float32Array, planes: Float32Array): Promise<Uint32Array> {
  const kept = new Uint32Array(boxes.length / BOX_FLOATS);
  for (let first = 0; first < kept.length; first += BATCH_SIZE) {
    const count = Math.min(BATCH_SIZE, kept.length - first);
    const calls = new Float32Array(count * CALL_FLOATS);
    for (let call = 0; call < count; call++) {
      calls.set(boxOf(boxes, first + call), call * CALL_FLOATS);
      calls.set(planes, call * CALL_FLOATS + BOX_FLOATS);
    }
    kept.set(await gpu.run(kernel, { count, inputs: new Uint32Array(calls.buffer), textures: [] }), first);
  }
  return kept;
}

/** A set pads each box for its own rounding. The same again covers the rounding of its planes. */
function paddedTwice(box: Float32Array): Float32Array {
  const padded = box.slice();
  const [min, max] = [padded.subarray(0, 3), padded.subarray(3)];
  for (let times = 0; times < 2; times++) ck_storedBox(min, max, min, max);
  return padded;
}

/** Culls the whole scene for each camera, by `BoxSet` and by `boxInFrustum` on the device. */
export async function checkScene(
  plan: Plan,
  boxInFrustum: PlannedFunction,
  gpu: Gpu,
  onCamera: () => unknown,
): Promise<SceneResult> {
  const { name, objects, notes } = plan.scene;
  const boundsOf = boundsFor(plan, boxInFrustum);
  const mayGive = (answer: number, box: Float32Array, planes: Float32Array): boolean => {
    const { low, high } = boundsOf([...box, ...planes], []);
    return answer >= low[0] && answer <= high[0];
  };
  const boxes = worldBoxes(objects);
  const set = BoxSet.from(boxes);
  const cameras: CameraResult[] = [];
  const differences: string[] = [];
  try {
    for (const camera of plan.scene.cameras) {
      await onCamera();
      const { planes } = viewpointOf(camera, DepthRange.NegativeOneToOne);
      const onCpu = new Uint8Array(objects.length);
      for (const id of set.cull(planes)) onCpu[id] = 1;
      const onGpu = await cullOnDevice(gpu, boxInFrustum.kernel, boxes, planes);
      const result = { name: camera.name, cpuKept: 0, gpuKept: 0, undecided: 0, mismatches: 0 };
      onCpu.forEach((cpu, id) => {
        result.cpuKept += cpu;
        if (onGpu[id] === 1) result.gpuKept++;
        if (onGpu[id] === cpu) return;
        const box = boxOf(boxes, id);
        const withinRounding = mayGive(onGpu[id], box, planes) && mayGive(cpu, cpu ? paddedTwice(box) : box, planes);
        result[withinRounding ? 'undecided' : 'mismatches']++;
        if (withinRounding || differences.length > 0) return;
        differences.push(
          `Camera "${camera.name}": BoxSet ${cpu ? 'keeps' : 'culls'} object ${id}, but the device does not.`,
        );
      });
      cameras.push(result);
    }
    return { name, objects: objects.length, backend: set.backend, cameras, notes: [...notes, ...differences] };
  } finally {
    set.dispose();
  }
}
