import { counted, formatCount } from '../../shared/report/text.js';
import { SCENE_LIMITS, type SceneObject } from '../../shared/scene.js';
import { Accessors, type Bounds } from './accessors.js';
import { jointMatrices, morphed, skinned } from './deformation.js';
import { type GltfDocument, labelOf } from './document.js';
import { IDENTITY, type PlacedNode, placeTrs } from './hierarchy.js';

const AT_REST = 'Skinned and morphed meshes are taken as the file poses them, with no animation.';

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

function boundsOfMesh(
  document: GltfDocument,
  accessors: Accessors,
  at: number,
  { node, ...placed }: PlacedNode,
): Bounds[] {
  const mesh = document.get('meshes', at, `nodes[${placed.at}].mesh`);
  const weights = node.weights ?? mesh.weights ?? [];
  return mesh.primitives.flatMap(({ attributes, targets }, i) => {
    const place = `meshes[${at}].primitives[${i}]`;
    if (targets.length > 0) document.notes.add(AT_REST);
    if (attributes.POSITION === undefined) {
      document.notes.add('Primitives with no POSITION are left out.');
      return [];
    }
    const weighted = targets.flatMap(({ POSITION }, k) =>
      weights[k] && POSITION !== undefined
        ? [{ offsets: accessors.bounds(POSITION, `${place}.targets[${k}].POSITION`), weight: weights[k] }]
        : [],
    );
    return [morphed(accessors.bounds(attributes.POSITION, `${place}.attributes.POSITION`), weighted)];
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
  const worlds = new Map(nodes.map(({ at, world }) => [at, world]));
  const skins = new Map<number, number[][] | undefined>();
  const users = nodes.flatMap((placed) => {
    const { mesh, skin, weights } = placed.node;
    if (mesh === undefined) return [];
    if (placed.isHidden) {
      document.notes.add('Meshes that KHR_node_visibility hides are left out.');
      return [];
    }
    const primitives = (!weights && meshes.get(mesh)) || boundsOfMesh(document, accessors, mesh, placed);
    if (!weights) meshes.set(mesh, primitives);
    if (primitives.length === 0) return [];
    const user = { placed, primitives, instances: countInstances(document, placed) };
    if (skin === undefined) return [user];

    document.notes.add(AT_REST);
    if (!skins.has(skin)) skins.set(skin, jointMatrices(document, accessors, skin, worlds));
    const joints = skins.get(skin);
    if (!joints) return [user];
    // The joints alone place a skinned mesh: glTF ignores its own node's transform.
    const posed = primitives.map((bounds) => skinned(bounds, joints));
    return [{ ...user, placed: { ...placed, world: [...IDENTITY] }, primitives: posed }];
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
