import { vec3 } from 'gl-matrix';
import { aimCamera, WIDESCREEN } from '../../shared/cameras.js';
import { shorten } from '../../shared/report/text.js';
import { type Lens, SCENE_LIMITS, type SceneCamera, type Vec3 } from '../../shared/scene.js';
import { type GltfDocument, type Item, labelOf } from './document.js';
import type { PlacedNode } from './hierarchy.js';

const PARALLEL = 1e-6;

function lensOf(document: GltfDocument, camera: Item<'cameras'>, label: string): Lens {
  const { type, perspective, orthographic } = camera;
  if (type === 'perspective' && perspective) {
    const { yfov, aspectRatio: aspect = WIDESCREEN, znear, zfar = null } = perspective;
    return { type, yfov, aspect, znear, zfar };
  }
  if (type === 'orthographic' && orthographic) {
    const { xmag, ymag, znear, zfar } = orthographic;
    if (xmag === 0 || ymag === 0) document.fail(`${label} sees nothing: xmag and ymag must not be 0.`);
    return { type, xmag: Math.abs(xmag), ymag: Math.abs(ymag), znear, zfar };
  }
  return document.fail(`${label} is of type ${type}, but has no "${type}" settings.`);
}

function placeCamera(document: GltfDocument, { at, node, world }: PlacedNode, index: number): SceneCamera[] {
  const camera = document.get('cameras', index, `nodes[${at}].camera`);
  const label = labelOf('cameras', index, camera.name);
  const lens = lensOf(document, camera, label);
  if (lens.zfar !== null && lens.zfar <= lens.znear) {
    document.fail(`${label} has zfar ${lens.zfar}, which must be greater than its znear, ${lens.znear}.`);
  }
  // Only directions are taken from the matrix, since glTF ignores a camera's scale.
  const up = vec3.normalize([], world.slice(4, 7)) as Vec3;
  const forward = vec3.normalize([], vec3.negate([], world.slice(8, 11))) as Vec3;
  if (!(vec3.length(vec3.cross([], up, forward)) > PARALLEL)) {
    document.notes.add(`The camera of ${labelOf('nodes', at, node.name)} is left out: its scale is 0.`);
    return [];
  }
  const name = shorten(node.name || camera.name || `camera ${index}`, 60);
  const placed = aimCamera(name, lens, world.slice(12, 15) as Vec3, forward, up);
  if (![...placed.view, ...placed.projection].every((value) => Math.abs(value) <= SCENE_LIMITS.coordinate)) {
    document.fail(`${label}, as nodes[${at}] places it, needs numbers beyond the limit of ${SCENE_LIMITS.coordinate}.`);
  }
  return [placed];
}

/** The cameras that the scene's nodes hold. */
export function placeCameras(document: GltfDocument, nodes: PlacedNode[]): SceneCamera[] {
  const holders = nodes.flatMap((placed) =>
    placed.node.camera === undefined ? [] : [{ placed, at: placed.node.camera }],
  );
  if (holders.length > SCENE_LIMITS.cameras) {
    document.notes.add(`The scene has ${holders.length} cameras; the first ${SCENE_LIMITS.cameras} are used.`);
  }
  return holders.slice(0, SCENE_LIMITS.cameras).flatMap(({ placed, at }) => placeCamera(document, placed, at));
}
