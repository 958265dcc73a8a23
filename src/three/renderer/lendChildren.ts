import { Group, type Object3D } from 'three';
import type { Edits } from './Edits.js';

/**
 * Gives the renderer another list to walk. A walk reads `root.children` once, before it comes to any child, and that one
 * read gets the list. So the real array is back before any of the user's code can run.
 * @param edits Takes the list back if the walk never comes.
 */
export function lendChildren(root: Object3D, list: Object3D[], edits: Edits): void {
  const real = { value: root.children, writable: true };
  let isLent = true;
  const takeBack = (): void => {
    if (isLent) Object.defineProperty(root, 'children', real);
    isLent = false;
  };
  Object.defineProperty(root, 'children', {
    get() {
      takeBack();
      return list;
    },
    set(children) {
      takeBack();
      root.children = children;
    },
  });
  edits.onUndo(takeBack);
}

let template: Group | undefined;

/** A group for the renderer's eyes only. It is not the parent of its children, and no hook is given it. */
export function groupOf(children: Object3D[], renderOrder: number): Object3D {
  template ??= new Group();
  template.layers.enableAll();
  return Object.assign(Object.create(template), { children, renderOrder });
}
