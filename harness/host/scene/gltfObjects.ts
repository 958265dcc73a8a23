import { counted, formatCount } from '../../shared/report/text.js';
import { SCENE_LIMITS, type SceneObject } from '../../shared/scene.js';
import { Accessors, type Bounds } from './accessors.js';
import { type GltfDocument, labelOf } from './document.js';
import { type PlacedNode, placeTrs } from './hierarchy.js';

const AT_REST = 'Skinned and morphed meshes are taken at rest.';

function instancingOf({ at, node }: PlacedNode): { attributes: Record<string, number>; need: string } | undefined {
  const attributes = node.extensions?.EXT_mesh_gpu_instancing?.attributes;
  return attributes && { attributes, need: `EXT_mesh_gpu_instancing on ${labelOf('nodes', at, node.name)}` };
}

function countInstances(document: GltfDocument, placed: PlacedNode): number {
  const instancing = instancingOf(placed);
  if (!instancing) return 1;
  const { attributes, need } = instancing;
  const counts = new Set(Object.values(attributes).map((at) => document.get('accessors', at, need).count));
  if (counts.size > 1) document.fail(`${need} has attributes of different lengths: ${[...counts].join(' and ')}.`);
  return [...counts][0] ?? 1;
}

/** The world matrix of each of a node's instances. */
function placeInstances(accessors: Accessors, placed: PlacedNode, count: number): number[][] {
  const instancing = instancingOf(placed);
  if (!instancing) return [placed.world];
  const { attributes, need } = instancing;
  const reader = (name: string, size: number): ((instance: number) => number[] | undefined) => {
    const values = name in attributes ? accessors.values(attributes[name], size, need) : undefined;
    return (instance) => values && [...values.subarray(instance * size, (instance + 1) * size)];
  };
  const [translation, rotation, scale] = [reader('TRANSLATION', 3), reader('ROTATION', 4), reader('SCALE', 3)];
  return Array.from({ length: count }, (_, i) =>
    placeTrs(placed.world, { translation: translation(i), rotation: rotation(i), scale: scale(i) }),
  );
}

function boundsOfMesh(document: GltfDocument, accessors: Accessors, at: number, referrer: string): Bounds[] {
  return document.get('meshes', at, referrer).primitives.flatMap(({ attributes, targets }, i) => {
    if (targets.length > 0) document.notes.add(AT_REST);
    if (attributes.POSITION !== undefined) {
      return [accessors.bounds(attributes.POSITION, `meshes[${at}].primitives[${i}].attributes.POSITION`)];
    }
    document.notes.add('Primitives with no POSITION are left out.');
    return [];
  });
}

function isInRange({ min, max, world }: SceneObject): boolean {
  const reach = Math.max(1, ...min.map(Math.abs), ...max.map(Math.abs));
  const fits = (value: number): boolean => Math.abs(value) <= SCENE_LIMITS.coordinate;
  return fits(reach) && world.every((value, i) => fits(i < 12 ? value * reach : value));
}

/** One object for each primitive of each instance of each node that has a mesh. */
export function placeObjects(document: GltfDocument, nodes: PlacedNode[]): SceneObject[] {
  const accessors = new Accessors(document);
  const meshes = new Map<number, Bounds[]>();
  const users = nodes.flatMap((placed) => {
    const { mesh, skin } = placed.node;
    if (mesh === undefined) return [];
    if (skin !== undefined) document.notes.add(AT_REST);
    const primitives = meshes.get(mesh) ?? boundsOfMesh(document, accessors, mesh, `nodes[${placed.at}].mesh`);
    meshes.set(mesh, primitives);
    return primitives.length > 0 ? [{ placed, primitives, instances: countInstances(document, placed) }] : [];
  });

  // Counted first: a small file can ask for more objects than memory holds.
  const total = users.reduce((sum, { primitives, instances }) => sum + primitives.length * instances, 0);
  if (total > SCENE_LIMITS.objects) {
    document.fail(`it places ${counted(total, 'object')}; the limit is ${formatCount(SCENE_LIMITS.objects)}.`);
  }

  return users.flatMap(({ placed, primitives, instances }) => {
    const objects = placeInstances(accessors, placed, instances).flatMap((world) =>
      primitives.map(({ min, max }) => ({ min, max, world })),
    );
    if (!objects.every(isInRange)) {
      const label = labelOf('nodes', placed.at, placed.node.name);
      document.fail(`${label} has coordinates beyond the limit of ${SCENE_LIMITS.coordinate}. Check its scale.`);
    }
    return objects;
  });
}
