import type { BatchedMesh, InstancedMesh, Side } from 'three';
import type { Instances, Surface } from '../../scene/DrawRecord.js';
import { boxOfRange } from '../instances/BatchBounds.js';
import { internalsOf } from '../instances/batchInternals.js';
import type { GeometryState } from './GeometryState.js';
import { haveSameItems } from './ObjectRecord.js';
import { GeometrySurface } from './surfaces.js';

interface Known extends Instances {
  /** While these stay the same, so do the instances. */
  readonly madeFrom: unknown[];
  /** Of a batch, by the id of each of its geometries. */
  readonly surfaces?: (GeometrySurface | undefined)[];
}

/** The instances of a mesh as occluders, if they can be read. It is `last` itself if nothing has changed. */
export function instancesOf(
  mesh: InstancedMesh | BatchedMesh,
  geometry: GeometryState,
  side: Side,
  last: Instances | undefined,
): Instances | undefined {
  const now =
    'isBatchedMesh' in mesh
      ? ofBatch(mesh, geometry, side, last as Known | undefined)
      : ofInstanced(mesh, geometry.surface(side));
  return haveSameItems(now?.madeFrom, (last as Known | undefined)?.madeFrom) ? last : now;
}

function ofInstanced({ instanceMatrix, count }: InstancedMesh, surface: Surface | undefined): Known | undefined {
  const { array, version, meshPerAttribute } = instanceMatrix;
  const isReadable =
    array?.length > 0 && meshPerAttribute === 1 && !('isStorageInstancedBufferAttribute' in instanceMatrix);
  if (!surface || !isReadable) return undefined;
  const madeFrom = [surface, array, version, count];
  return { madeFrom, count: Math.min(count, instanceMatrix.count), matrices: array, surfaceOf: () => surface };
}

function ofBatch(
  mesh: BatchedMesh,
  { shape, geometry }: GeometryState,
  side: Side,
  last: Known | undefined,
): Known | undefined {
  const batch = internalsOf(mesh);
  // A `customSort` may leave instances out.
  if (
    !batch ||
    !shape?.isReadable ||
    mesh.customSort ||
    !geometry.attributes.position.array ||
    (geometry.index && !geometry.index.array)
  )
    return undefined;
  const surfaces = batch._geometryInfo.map(({ start, count, active }, id) => {
    const known = last?.madeFrom[0] === side ? last.surfaces?.[id] : undefined;
    if (!active) return undefined;
    if (known?.describes(shape, start, start + count)) return known;
    return new GeometrySurface(geometry, shape, side, start, start + count, boxOfRange(geometry, start, count));
  });
  const shown = batch._instanceInfo.map(({ visible, active, geometryIndex }) =>
    visible && active ? surfaces[geometryIndex] : undefined,
  );
  const { image, version } = batch._matricesTexture;
  const madeFrom = [side, image.data, version, ...shown];
  return {
    madeFrom,
    surfaces,
    count: shown.length,
    matrices: image.data as Float32Array,
    surfaceOf: (id) => shown[id],
  };
}
