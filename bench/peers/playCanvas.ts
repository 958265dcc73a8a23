import { BoundingBox, Frustum, Mat4, Vec3 } from 'playcanvas';
import type { Culler } from '../culler.js';
import { eachItem, type Workload } from '../workload.js';

function frustaOf({ views }: Workload): Frustum[] {
  return views.map(({ viewProjection }) => {
    const frustum = new Frustum();
    frustum.setFromMat4(new Mat4().set([...viewProjection]));
    return frustum;
  });
}

/** As its renderer culls a mesh instance. */
export function playCanvasBoxes(workload: Workload): Culler {
  const [min, max] = [new Vec3(), new Vec3()];
  const boxes = eachItem(workload.boxes, 6, (floats) => {
    const box = new BoundingBox();
    box.setMinMax(min.fromArray(floats), max.fromArray(floats, 3));
    return box;
  });
  const [frusta, ids] = [frustaOf(workload), new Uint32Array(workload.count)];
  return {
    name: 'PlayCanvas',
    frame(heading) {
      const frustum = frusta[heading];
      let visible = 0;
      for (let i = 0; i < boxes.length; i++) if (frustum.containsAabb(boxes[i])) ids[visible++] = i;
      return ids.subarray(0, visible);
    },
  };
}
