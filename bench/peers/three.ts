// Each peer has a loop of its own, here and in the files beside this one: a shared loop would call through a
// function that the engine cannot inline, and slow the peers unfairly.
import { Box3, Frustum, Matrix4, Sphere, Vector3 } from 'three';
import type { Culler } from '../culler.js';
import { cornerPairs, eachItem, placedBoxes, type Workload } from '../workload.js';

export const frustaOf = ({ views }: Workload): Frustum[] =>
  views.map(({ viewProjection }) => new Frustum().setFromProjectionMatrix(new Matrix4().fromArray(viewProjection)));

export const boxesOf = (floats: Float32Array): Box3[] =>
  eachItem(floats, 6, (box) => new Box3(new Vector3().fromArray(box), new Vector3().fromArray(box, 3)));

export function threeBoxes(workload: Workload): Culler {
  const [boxes, frusta, ids] = [boxesOf(workload.boxes), frustaOf(workload), new Uint32Array(workload.count)];
  return {
    name: 'three.js',
    frame(heading) {
      const frustum = frusta[heading];
      let visible = 0;
      for (let i = 0; i < boxes.length; i++) if (frustum.intersectsBox(boxes[i])) ids[visible++] = i;
      return ids.subarray(0, visible);
    },
  };
}

export function threeSpheres(workload: Workload): Culler {
  const spheres = eachItem(workload.spheres, 4, (sphere) => new Sphere(new Vector3().fromArray(sphere), sphere[3]));
  const [frusta, ids] = [frustaOf(workload), new Uint32Array(workload.count)];
  return {
    name: 'three.js',
    frame(heading) {
      const frustum = frusta[heading];
      let visible = 0;
      for (let i = 0; i < spheres.length; i++) if (frustum.intersectsSphere(spheres[i])) ids[visible++] = i;
      return ids.subarray(0, visible);
    },
  };
}

export function threeMovingBoxes(workload: Workload): Culler {
  const placed = placedBoxes(workload);
  const matrices = eachItem(placed.matrices, 16, (matrix) => new Matrix4().fromArray(matrix));
  const [boxes, frusta, ids] = [boxesOf(placed.localBoxes), frustaOf(workload), new Uint32Array(workload.count)];
  const moved = new Box3();
  return {
    name: 'three.js',
    frame(heading) {
      const frustum = frusta[heading];
      let visible = 0;
      for (let i = 0; i < boxes.length; i++) {
        if (frustum.intersectsBox(moved.copy(boxes[i]).applyMatrix4(matrices[i]))) ids[visible++] = i;
      }
      return ids.subarray(0, visible);
    },
  };
}

/** Every box is given new bounds, and is then tested. */
export function threeSetEach(workload: Workload): Culler {
  const sources = cornerPairs(workload);
  const [boxes, frusta, ids] = [boxesOf(workload.boxes), frustaOf(workload), new Uint32Array(workload.count)];
  return {
    name: 'three.js',
    frame(heading) {
      const frustum = frusta[heading];
      let visible = 0;
      for (let i = 0; i < boxes.length; i++) {
        boxes[i].min.fromArray(sources[i].min);
        boxes[i].max.fromArray(sources[i].max);
        if (frustum.intersectsBox(boxes[i])) ids[visible++] = i;
      }
      return ids.subarray(0, visible);
    },
  };
}
