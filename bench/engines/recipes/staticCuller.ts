import { BoxTree, DepthRange, frustumPlanes, type OccluderCandidate, OcclusionBuffer } from 'cullkit';

export interface StaticMesh {
  /** The bounding box in world space: min xyz, then max xyz. */
  box: number[];
  /** Only for a mesh that is opaque and always drawn. */
  occluder?: OccluderCandidate;
}

/** Returns a function that lists the indices of the meshes that a camera may see, in ascending order. */
export function createStaticCuller(meshes: StaticMesh[]): (viewProjection: ArrayLike<number>) => Uint32Array {
  const tree = BoxTree.from(meshes.flatMap((mesh) => mesh.box));
  const buffer = new OcclusionBuffer(256, 144);
  const planes = new Float32Array(24);
  const candidates: OccluderCandidate[] = [];

  return (viewProjection) => {
    frustumPlanes(viewProjection, DepthRange.NegativeOneToOne, planes);
    candidates.length = 0;
    for (const id of tree.cull(planes)) {
      const { occluder } = meshes[id];
      if (occluder) candidates.push(occluder);
    }
    buffer.begin(viewProjection, DepthRange.NegativeOneToOne);
    buffer.drawBest(candidates, 2000);
    return tree.cull(planes, buffer).slice().sort();
  };
}
