import type { MeshoptDecoder } from 'meshoptimizer/decoder';
import * as z from 'zod';
import { counted, formatCount, printable, shorten } from '../../shared/report/text.js';
import { SCENE_LIMITS, SceneError } from '../../shared/scene.js';
import { checkShape } from '../files/json.js';
import { openContainer } from './container.js';

// Only what bounds and cameras need is described, and an item is checked when it is first used:
// a fault in a material or an animation does not stop the scene from being read.

const index = z.int().nonnegative();
const positive = z.number().positive();
const numbers = (length: number): z.ZodArray<z.ZodNumber> => z.array(z.number()).length(length);
const name = z.string().optional().catch(undefined);
const list = z.custom<unknown[]>(Array.isArray, { params: { expected: 'a list' } }).default([]);
const viewSlice = z.object({ bufferView: index, byteOffset: index.default(0) });

const rootSchema = z.object({
  scene: index.optional(),
  scenes: list,
  nodes: list,
  meshes: list,
  cameras: list,
  accessors: list,
  bufferViews: list,
  buffers: list,
  skins: list,
  extensionsRequired: z.array(z.string()).catch([]),
});

const instancing = z.object({ attributes: z.record(z.string(), index) });
const visibility = z.object({ visible: z.boolean().default(true) });

const weights = z.array(z.number()).optional();
const attributes = z.object({ POSITION: index.optional() });
const meshopt = z
  .object({
    buffer: index,
    byteOffset: index.default(0),
    byteLength: index,
    byteStride: index.min(1).max(256),
    count: index,
    mode: z.enum(['ATTRIBUTES', 'TRIANGLES', 'INDICES']),
    filter: z.enum(['NONE', 'OCTAHEDRAL', 'QUATERNION', 'EXPONENTIAL', 'COLOR']).optional(),
  })
  .optional();

/** The extensions that are read here, and those that leave geometry as it is. */
const KNOWN_EXTENSION =
  /^(EXT_mesh_gpu_instancing|KHR_node_visibility|KHR_mesh_quantization|KHR_draco_mesh_compression|(EXT|KHR)_meshopt_compression|[A-Z]+_(materials|texture|lights|animation|xmp)(_.*)?)$/;

const itemSchemas = {
  scenes: z.object({ name, nodes: z.array(index).default([]) }),
  nodes: z.object({
    name,
    children: z.array(index).default([]),
    mesh: index.optional(),
    camera: index.optional(),
    skin: index.optional(),
    weights,
    matrix: numbers(16).optional(),
    translation: numbers(3).optional(),
    rotation: numbers(4).optional(),
    scale: numbers(3).optional(),
    extensions: z
      .object({ EXT_mesh_gpu_instancing: instancing.optional(), KHR_node_visibility: visibility.optional() })
      .optional(),
  }),
  meshes: z.object({
    primitives: z.array(z.object({ attributes, targets: z.array(attributes).default([]) })),
    weights,
  }),
  skins: z.object({ joints: z.array(index).min(1), inverseBindMatrices: index.optional() }),
  cameras: z.object({
    name,
    type: z.enum(['perspective', 'orthographic']),
    perspective: z
      .object({
        yfov: positive.lt(Math.PI),
        aspectRatio: positive.optional(),
        znear: positive,
        zfar: positive.nullish(),
      })
      .optional(),
    orthographic: z
      .object({ xmag: z.number(), ymag: z.number(), znear: z.number().nonnegative(), zfar: positive })
      .optional(),
  }),
  accessors: z.object({
    type: z.string(),
    componentType: z.literal([5120, 5121, 5122, 5123, 5125, 5126]).default(5126),
    normalized: z.boolean().default(false),
    count: index.default(0),
    bufferView: index.optional(),
    byteOffset: index.default(0),
    min: z.array(z.number()).optional(),
    max: z.array(z.number()).optional(),
    sparse: z
      .object({
        count: index,
        indices: viewSlice.extend({ componentType: z.literal([5121, 5123, 5125]) }),
        values: viewSlice,
      })
      .optional(),
  }),
  bufferViews: z.object({
    buffer: index,
    byteOffset: index.default(0),
    byteLength: index,
    byteStride: index.optional(),
    extensions: z.object({ EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt }).optional(),
  }),
  buffers: z.object({ uri: z.string().optional() }),
};

type Collection = keyof typeof itemSchemas;
export type Item<C extends Collection> = z.infer<(typeof itemSchemas)[C]>;

export interface GltfOptions {
  /**
   * The bytes of a buffer kept in another file, or why there are none. Asked only for instance transforms, for
   * skins, and for positions whose accessor lacks `min` and `max`.
   */
  readBuffer?(uri: string): { bytes: Uint8Array } | { fault: string };
  /** Once it is ready. Without it, numbers that meshopt has packed cannot be read. */
  meshopt?: Pick<typeof MeshoptDecoder, 'decodeGltfBuffer'>;
}

/** A glTF file whose items are fetched checked and typed. */
export class GltfDocument {
  readonly notes = new Set<string>();
  readonly binary?: Uint8Array;
  readonly root: z.infer<typeof rootSchema>;
  /** A sentence that names the required extensions that may change geometry, if there are any. */
  private readonly warning: string = '';
  private readonly checked = new Map<unknown, unknown>();

  constructor(
    bytes: Uint8Array,
    readonly name: string,
    readonly options: GltfOptions,
  ) {
    const { json, binary } = openContainer(bytes, name);
    this.binary = binary;
    const asset = (json as { asset?: { version?: unknown; minVersion?: unknown } } | null)?.asset;
    if (!asset) this.fail('this is JSON, but not glTF: it has no "asset". Pass a .gltf or .glb file.');
    const version = typeof asset.version === 'object' ? '?' : String(asset.version ?? 2);
    if (Number.parseInt(version, 10) !== 2) {
      this.fail(`this is glTF ${printable(shorten(version, 20))}. Export it as glTF 2.0.`);
    }
    const least = typeof asset.minVersion === 'object' ? '?' : String(asset.minVersion ?? 2);
    if (!(Number(least) <= 2)) {
      this.fail(
        `it needs a reader of glTF ${printable(shorten(least, 20))}, by its "minVersion". Export it as glTF 2.0.`,
      );
    }
    this.root = this.check(rootSchema, json, '');
    const unknown = this.root.extensionsRequired.filter((extension) => !KNOWN_EXTENSION.test(extension));
    if (unknown.length > 0) {
      const names = printable(shorten(unknown.join(', '), 200));
      this.warning = `The file requires ${names}, which cullkit does not know: what that does to geometry is left out.`;
      this.notes.add(this.warning);
    }
    if (this.root.nodes.length > SCENE_LIMITS.nodes) {
      this.fail(`it has ${counted(this.root.nodes.length, 'node')}; the limit is ${formatCount(SCENE_LIMITS.nodes)}.`);
    }
  }

  fail(message: string): never {
    throw new SceneError(`${this.name}: ${message} ${this.warning}`.trimEnd());
  }

  /** @param referrer The place that holds the index, to blame if there is no such item. */
  get<C extends Collection>(collection: C, at: number, referrer: string): Item<C> {
    const items = this.root[collection];
    if (at >= items.length) {
      this.fail(`${referrer} refers to ${collection}[${at}], but the file has ${formatCount(items.length)} of those.`);
    }
    if (!this.checked.has(items[at])) {
      this.checked.set(items[at], this.check<unknown>(itemSchemas[collection], items[at], `${collection}[${at}]`));
    }
    return this.checked.get(items[at]) as Item<C>;
  }

  /** A node's children. Checks no more than that, so that a cycle in a huge file is found at once. */
  children(at: number): number[] {
    const { nodes } = this.root;
    const children = (nodes[at] as { children?: unknown } | null)?.children ?? [];
    const isNode = (child: number): boolean => Number.isInteger(child) && child >= 0 && child < nodes.length;
    if (!Array.isArray(children) || !children.every(isNode)) {
      for (const child of this.get('nodes', at, '').children) this.get('nodes', child, `nodes[${at}].children`);
    }
    return children as number[];
  }

  private check<T>(schema: z.ZodType<T>, value: unknown, path: string): T {
    const result = checkShape(schema, value, path);
    return 'data' in result ? result.data : this.fail(`${result.fault}.`);
  }
}

/** `nodes[3] ("Door")`. */
export function labelOf(collection: Collection, at: number, itemName: string | undefined): string {
  return `${collection}[${at}]${itemName ? ` ("${printable(shorten(itemName, 40))}")` : ''}`;
}
