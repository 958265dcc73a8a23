import { InstancedMesh2 } from '@three.ez/instanced-mesh';
import {
  BatchedMesh,
  BoxGeometry,
  type Color,
  InstancedMesh,
  type Matrix4,
  type Mesh,
  MeshBasicMaterial,
  type WebGLRenderer,
} from 'three';
import { InstanceCuller } from '../../src/three/index.js';

export interface Instances {
  matrices: Matrix4[];
  colors: Color[];
  /** How far an instance may move from where it starts. */
  reach: number;
  allMove: boolean;
  /** Where the levels of detail begin, by both measures. */
  levels: { pixels: number; distance: number }[];
}

export interface Instanced {
  mesh: Mesh;
  /** Moves these instances, and tells the mesh as its documentation says to. */
  move(ids: number[], matrices: Matrix4[]): void;
}

/** Gives nothing for instances that it is not meant for. */
type Create = (renderer: WebGLRenderer, instances: Instances) => Instanced | undefined;

interface Settable {
  setMatrixAt(id: number, matrix: Matrix4): unknown;
  setColorAt(id: number, color: Color): unknown;
}

function fill(mesh: Settable, { matrices, colors }: Instances): void {
  for (const [id, matrix] of matrices.entries()) {
    mesh.setMatrixAt(id, matrix);
    mesh.setColorAt(id, colors[id]);
  }
}

function moveEach(mesh: Settable): Instanced['move'] {
  return (ids, matrices) => {
    for (const id of ids) mesh.setMatrixAt(id, matrices[id]);
  };
}

const ours: Create = (renderer, instances) => {
  const mesh = new InstancedMesh(new BoxGeometry(), new MeshBasicMaterial(), instances.matrices.length);
  fill(mesh, instances);
  const levels = instances.levels.map(({ pixels }) => ({ below: pixels, geometry: new BoxGeometry() }));
  new InstanceCuller(renderer, mesh, { levels });
  return {
    mesh,
    move(ids, matrices) {
      for (const id of ids) mesh.setMatrixAt(id, matrices[id]);
      if (ids.length < mesh.count) for (const id of ids) mesh.instanceMatrix.addUpdateRange(16 * id, 16);
      mesh.instanceMatrix.needsUpdate = true;
    },
  };
};

const batched: Create = (_, instances) => {
  if (instances.levels.length > 0) return undefined;
  const mesh = new BatchedMesh(instances.matrices.length, 24, 36, new MeshBasicMaterial());
  const geometryId = mesh.addGeometry(new BoxGeometry());
  for (const _ of instances.matrices) mesh.addInstance(geometryId);
  fill(mesh, instances);
  // On by default, and slow. The others do not sort.
  mesh.sortObjects = false;
  mesh.frustumCulled = false;
  return { mesh, move: moveEach(mesh) };
};

function threeEz(withBvh: boolean): Create {
  return (renderer, instances) => {
    // Its documentation advises a BVH for instances that mostly stand still.
    if (withBvh && instances.allMove) return undefined;
    const capacity = instances.matrices.length;
    const mesh = new InstancedMesh2(new BoxGeometry(), new MeshBasicMaterial(), { capacity, renderer });
    for (const { distance } of instances.levels) mesh.addLOD(new BoxGeometry(), new MeshBasicMaterial(), distance);
    mesh.addInstances(capacity);
    fill(mesh, instances);
    // The margin lets an instance move without leaving its node.
    if (withBvh) mesh.computeBVH({ margin: instances.reach });
    return { mesh, move: moveEach(mesh) };
  };
}

export const RENDERERS: Record<string, Create> = {
  '`InstanceCuller`': ours,
  '`BatchedMesh`': batched,
  'three.ez, BVH': threeEz(true),
  'three.ez, no BVH': threeEz(false),
};
