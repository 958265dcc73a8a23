import { BoundingInfo } from '@babylonjs/core/Culling/boundingInfo.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { Frustum } from '@babylonjs/core/Maths/math.frustum.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Culler } from '../culler.js';
import { eachItem, type Workload } from '../workload.js';

/** Tests a box's sphere first, then its corners. */
export function babylonBoxes(workload: Workload): Culler {
  const strategy = Constants.MESHES_CULLINGSTRATEGY_STANDARD;
  const infos = eachItem(
    workload.boxes,
    6,
    (box) => new BoundingInfo(Vector3.FromArray(box), Vector3.FromArray(box, 3)),
  );
  const frusta = workload.views.map(({ viewProjection }) => Frustum.GetPlanes(Matrix.FromArray(viewProjection)));
  const ids = new Uint32Array(workload.count);
  return {
    name: 'Babylon.js',
    frame(heading) {
      const planes = frusta[heading];
      let visible = 0;
      for (let i = 0; i < infos.length; i++) if (infos[i].isInFrustum(planes, strategy)) ids[visible++] = i;
      return ids.subarray(0, visible);
    },
  };
}
