import { AxisAlignedBoundingBox, CullingVolume, INTERSECTION, Plane } from '@math.gl/culling';
import type { Culler } from '../culler.js';
import { eachItem, type Workload } from '../workload.js';

function volumesOf({ views }: Workload): CullingVolume[] {
  return views.map(({ planes }) => {
    // Its planes insist on a normal that is a unit in doubles.
    const unit = ([x, y, z, w]: number[]): Plane => {
      const length = Math.hypot(x, y, z);
      return new Plane([x / length, y / length, z / length], w / length);
    };
    return new CullingVolume(eachItem(planes, 4, unit));
  });
}

export function mathGlBoxes(workload: Workload): Culler {
  const bounds = eachItem(workload.boxes, 6, (box) => new AxisAlignedBoundingBox(box.slice(0, 3), box.slice(3)));
  const [volumes, ids] = [volumesOf(workload), new Uint32Array(workload.count)];
  return {
    name: 'math.gl',
    frame(heading) {
      const volume = volumes[heading];
      let visible = 0;
      for (let i = 0; i < bounds.length; i++) {
        if (volume.computeVisibility(bounds[i]) !== INTERSECTION.OUTSIDE) ids[visible++] = i;
      }
      return ids.subarray(0, visible);
    },
  };
}
