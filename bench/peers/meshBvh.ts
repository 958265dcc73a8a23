import { type Box3, BoxGeometry, type Frustum, InstancedMesh, Matrix4, Vector3 } from 'three';
import { CONTAINED, INTERSECTED, NOT_INTERSECTED, ObjectBVH, type ShapecastIntersection } from 'three-mesh-bvh';
import type { Culler } from '../culler.js';
import type { Workload } from '../workload.js';
import { boxesOf, frustaOf } from './three.js';

/** It has no frustum query of its own. This is the quickest that its `shapecast` allows: it accepts whole subtrees. */
function classify({ planes }: Frustum, { min, max }: Box3): ShapecastIntersection {
  let result: ShapecastIntersection = CONTAINED;
  for (let i = 0; i < 6; i++) {
    const { x, y, z } = planes[i].normal;
    const { constant } = planes[i];
    const most = x * (x > 0 ? max.x : min.x) + y * (y > 0 ? max.y : min.y) + z * (z > 0 ? max.z : min.z);
    if (most < -constant) return NOT_INTERSECTED;
    const least = x * (x > 0 ? min.x : max.x) + y * (y > 0 ? min.y : max.y) + z * (z > 0 ? min.z : max.z);
    if (least < -constant) result = INTERSECTED;
  }
  return result;
}

export function objectBvh(workload: Workload): Culler {
  const [boxes, frusta, ids] = [boxesOf(workload.boxes), frustaOf(workload), new Uint32Array(workload.count)];
  const mesh = new InstancedMesh(new BoxGeometry(), undefined, workload.count);
  const [matrix, vector] = [new Matrix4(), new Vector3()];
  for (const [id, box] of boxes.entries()) {
    mesh.setMatrixAt(id, matrix.identity().scale(box.getSize(vector)).setPosition(box.getCenter(vector)));
  }
  const tree = new ObjectBVH(mesh) as ObjectBVH & { primitiveBuffer: Uint32Array };
  const idAt = tree.primitiveBuffer.map((primitive) => tree.getInstanceFromId(primitive));
  let [frustum] = frusta;
  let visible = 0;
  const callbacks = {
    intersectsBounds: (box: Box3) => classify(frustum, box),
    intersectsRange(first: number, count: number, contained: boolean) {
      // A leaf has one box, whose bounds have just been tested, unless several share a centre.
      for (let i = first; i < first + count; i++) {
        if (contained || count === 1 || frustum.intersectsBox(boxes[idAt[i]])) ids[visible++] = idAt[i];
      }
      return false;
    },
  };
  return {
    name: 'ObjectBVH',
    frame(heading) {
      frustum = frusta[heading];
      visible = 0;
      tree.shapecast(callbacks);
      return ids.subarray(0, visible);
    },
  };
}
