import { Occluder } from 'cullkit';
import { type CameraComponent, Mat4, type Mesh, type MeshInstance, type Scene } from 'playcanvas';
import { createStaticCuller } from './staticCuller.js';

/**
 * @param walls Static mesh instances that are opaque. They hide others, and may be hidden.
 * @param props Static mesh instances that may only be hidden.
 */
export function cullPlayCanvas(
  scene: Scene,
  camera: CameraComponent,
  walls: MeshInstance[],
  props: MeshInstance[],
): void {
  const shapes = new Map<Mesh, Occluder>();
  function shapeOf(mesh: Mesh): Occluder {
    const [positions, indices]: number[][] = [[], []];
    if (!shapes.has(mesh)) {
      mesh.getPositions(positions);
      shapes.set(mesh, new Occluder(positions, mesh.getIndices(indices) > 0 ? indices : undefined));
    }
    return shapes.get(mesh) as Occluder;
  }

  const all = [...walls, ...props];
  const cull = createStaticCuller(
    all.map(({ aabb, mesh, node }, id) => ({
      box: [...aabb.getMin().toArray(), ...aabb.getMax().toArray()],
      occluder:
        id < walls.length ? { occluder: shapeOf(mesh as Mesh), model: node.getWorldTransform().data } : undefined,
    })),
  );

  const [view, viewProjection] = [new Mat4(), new Mat4()];
  let shown = all;
  scene.on('precull', (culledFor: CameraComponent | null) => {
    // `visible` also removes shadow casters, so shadow maps (null) and other cameras get every mesh back.
    let next = all;
    if (culledFor === camera) {
      viewProjection.mul2(camera.projectionMatrix, view.invert(camera.entity.getWorldTransform()));
      next = Array.from(cull(viewProjection.data), (id) => all[id]);
    }
    if (next === shown) return;
    for (const instance of shown) instance.visible = false;
    for (const instance of next) instance.visible = true;
    shown = next;
  });
}
