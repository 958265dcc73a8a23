import { openContainer } from '../../harness/host/scene/container.js';

/** Files by their paths, with slashes. A file that was chosen without its folder has only its name. */
export type Files = Map<string, File>;

/** Systems differ in case, slashes and how they spell accents, and the files that people share show it. */
const tidy = (path: string): string => path.replaceAll('\\', '/').normalize().toLowerCase();
const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

function unescaped(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

/** The .gltf or .glb among the files that the user chose, and the others that it may refer to. */
export class PickedGltf {
  readonly name: string;
  readonly json: Record<string, unknown>;
  /** The binary chunk of a .glb. */
  readonly binary: Uint8Array | undefined;

  private constructor(
    private readonly path: string,
    readonly bytes: Uint8Array,
    private readonly files: Files,
    /** The scenes that were passed over. */
    readonly others: string[],
  ) {
    this.name = nameOf(path);
    const { json, binary } = openContainer(bytes, this.name);
    if (typeof json !== 'object' || json === null || !('asset' in json)) {
      throw new Error(`${this.name}: this is JSON, but not glTF: it has no "asset".`);
    }
    this.json = json;
    this.binary = binary;
  }

  /** Takes the scene that is in the fewest folders. A lone file is tried whatever its name. */
  static async among(files: Files): Promise<PickedGltf> {
    const paths = [...files.keys()];
    const depthOf = (path: string): number => path.split('/').length;
    // macOS puts a file that starts with "._" beside each one that it copies to another system's disk.
    const scenes = paths.filter((path) => /\.(gltf|glb)$/i.test(path) && !nameOf(path).startsWith('._'));
    scenes.sort((a, b) => depthOf(a) - depthOf(b) || a.localeCompare(b));
    const path = scenes[0] ?? (paths.length === 1 ? paths[0] : undefined);
    if (path === undefined) throw new Error(`There is no .gltf or .glb among these ${paths.length} files.`);
    const bytes = new Uint8Array(await (files.get(path) as File).arrayBuffer());
    return new PickedGltf(path, bytes, files, scenes.slice(1));
  }

  list(name: 'buffers' | 'images' | 'nodes' | 'scenes'): Record<string, unknown>[] {
    const items = this.json[name];
    return Array.isArray(items) ? items.map((item) => Object(item)) : [];
  }

  /** The file at a URI from the scene's folder, or else the only one with that name. Nothing is fetched. */
  find(uri: string): File | undefined {
    if (uri.startsWith('data:')) return undefined;
    const all = [...this.files].map(([path, file]) => ({ path: tidy(path), file }));
    for (const wanted of [unescaped(uri), uri].map(tidy)) {
      const steps = tidy(this.path).split('/').slice(0, -1);
      for (const step of wanted.split('/')) {
        if (step === '..') steps.pop();
        else if (step !== '.') steps.push(step);
      }
      const namesakes = all.filter(({ path }) => nameOf(path) === nameOf(wanted));
      const found = namesakes.length === 1 ? namesakes[0] : namesakes.find(({ path }) => path === steps.join('/'));
      if (found) return found.file;
    }
    return undefined;
  }
}
