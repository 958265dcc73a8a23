import { type AbstractMesh, Material, type Mesh, type Scene } from '@babylonjs/core';
import { Occluder } from 'cullkit';
import { createStaticCuller } from './staticCuller.js';

/**
 * @param walls Static meshes that are opaque. They hide other meshes, and may be hidden.
 * @param props Static meshes that may only be hidden.
 * @param others Every other mesh of the scene. Keep this array up to date.
 */
export function cullBabylon(scene: Scene, walls: Mesh[], props: Mesh[], others: AbstractMesh[]): void {
  const shapes = new Map<unknown, Occluder>();
  function shapeOf(mesh: Mesh): Occluder {
    const indices = Array.from(mesh.getIndices() ?? []);
    const side = mesh.material?.sideOrientation ?? mesh.sideOrientation;
    // An occluder's front is counter-clockwise in a right-handed space.
    if ((side === Material.CounterClockWiseSideOrientation) !== scene.useRightHandedSystem) indices.reverse();
    const shape = shapes.get(mesh.geometry) ?? new Occluder(mesh.getVerticesData('position') ?? [], indices);
    shapes.set(mesh.geometry, shape);
    return shape;
  }

  const meshes = [...walls, ...props];
  const cull = createStaticCuller(
    meshes.map((mesh, id) => {
      const model = mesh.computeWorldMatrix(true).m;
      const { minimumWorld, maximumWorld } = mesh.getBoundingInfo().boundingBox;
      const box = [...minimumWorld.asArray(), ...maximumWorld.asArray()];
      return { box, occluder: id < walls.length ? { occluder: shapeOf(mesh), model } : undefined };
    }),
  );

  scene.getActiveMeshCandidates = () => {
    const data = [...Array.from(cull(scene.getTransformMatrix().m), (id) => meshes[id]), ...others];
    return { data, length: data.length };
  };
}
