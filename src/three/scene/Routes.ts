import type { Camera, LOD, Plane } from 'three';
import { isStockMethod } from '../stock.js';
import { Lineage, type Route, type SceneNode } from './SceneNode.js';
import { isShown } from './WorldSpheres.js';

/** The fields of a material or a `ClippingGroup` that cut what is drawn. */
export interface Clipping {
  clippingPlanes?: Plane[] | null;
  clipIntersection?: boolean;
  enabled?: boolean;
}

const START: Route = { isOpen: true, isCertain: true, groupOrder: 0, clippingPlanes: [] };
const CLOSED: Route = { ...START, isOpen: false };

let lastPass = 0;

/** Finds routes for one camera. Each ancestor is looked at once. */
export class Routes {
  readonly #pass = ++lastPass;
  readonly #camera: Camera;
  /** Siblings mostly come one after another. */
  #lastParent: SceneNode | undefined = undefined;
  #lastRoute = START;

  constructor(camera: Camera) {
    this.#camera = camera;
  }

  to({ parent }: SceneNode): Route {
    return parent === this.#lastParent ? this.#lastRoute : this.#under(parent);
  }

  #under(parent: SceneNode | undefined): Route {
    const branch = parent?.branch;
    if (branch && branch.routePass !== this.#pass) {
      branch.route = this.#through(parent);
      branch.routePass = this.#pass;
    }
    this.#lastParent = parent;
    this.#lastRoute = branch?.route ?? START;
    return this.#lastRoute;
  }

  #through(node: SceneNode): Route {
    const { object, lineage } = node;
    let route = this.to(node);
    // An LOD with rules of its own may be about to show what is not visible yet.
    if (!route.isOpen || (!object.visible && route.isCertain)) return CLOSED;
    if (lineage & Lineage.Unknown || (object.isLOD && !isStockLod(node))) route = { ...route, isCertain: false };
    if (!object.isGroup || !object.layers.test(this.#camera.layers)) return route;
    if (object.renderOrder !== route.groupOrder) route = { ...route, groupOrder: object.renderOrder };
    if (!object.isClippingGroup || !(object as Clipping).enabled) return route;
    return { ...route, clippingPlanes: [...route.clippingPlanes, ...planesOf(object as Clipping)] };
  }
}

/** With `clipIntersection`, any plane is enough to keep a point. So all that the first keeps is drawn. */
export function planesOf({ clippingPlanes, clipIntersection }: Clipping): readonly Plane[] {
  return (clipIntersection ? clippingPlanes?.slice(0, 1) : clippingPlanes) ?? START.clippingPlanes;
}

export const isStockLod = ({ object }: SceneNode): boolean => isStockMethod(object, 'update');

/** Does what the renderer's walk would. If that comes to one of them too, a second update changes nothing. */
export function updateLods(nodes: Iterable<SceneNode>, camera: Camera): void {
  for (const node of nodes) {
    const lod = node.object as unknown as LOD;
    const isReached = !(node.lineage & Lineage.Unknown) && lod.layers.test(camera.layers) && isShown(lod);
    if (isReached && lod.autoUpdate && isStockLod(node)) lod.update(camera);
  }
}
