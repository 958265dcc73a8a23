import { Object3D } from 'three';

/**
 * An empty object that runs an action when a renderer's walk reaches it, and then leads the walk on to the objects that
 * the action returns. It listens for the test of its layers, which `traverse` never makes.
 */
export function createStep(action: () => Object3D[] | undefined): Object3D {
  const step = new Object3D();
  const none: Object3D[] = [];
  step.layers.test = () => {
    step.children = action() ?? none;
    return false;
  };
  step.updateMatrixWorld = (force) => {
    for (const child of step.children) child.updateMatrixWorld(force);
  };
  return step;
}
