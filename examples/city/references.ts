/** The places in a glTF that three.js follows and cullkit's reader does not, with the list that each points into. */
const REFERENCES: [path: string, list: string][] = [
  ['meshes.*.primitives.*.attributes.*', 'accessors'],
  ['meshes.*.primitives.*.targets.*.*', 'accessors'],
  ['meshes.*.primitives.*.indices', 'accessors'],
  ['meshes.*.primitives.*.material', 'materials'],
  ['materials.*.*.index', 'textures'],
  ['materials.*.pbrMetallicRoughness.*.index', 'textures'],
  ['materials.*.extensions.*.*.index', 'textures'],
  ['textures.*.source', 'images'],
  ['images.*.bufferView', 'bufferViews'],
  ['accessors.*.bufferView', 'bufferViews'],
  ['bufferViews.*.buffer', 'buffers'],
];

function valuesAt(value: unknown, [step, ...rest]: string[], place: string): [place: string, value: unknown][] {
  if (step === undefined) return [[place, value]];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value)
    .filter(([key]) => step === '*' || key === step)
    .flatMap(([key, child]) => valuesAt(child, rest, Array.isArray(value) ? `${place}[${key}]` : `${place}.${key}`));
}

/** Throws for the first index that points at nothing, which three.js would meet as a `TypeError` with no place. */
export function checkReferences(json: Record<string, unknown>): void {
  for (const [path, list] of REFERENCES) {
    const items: unknown[] = Array.isArray(json[list]) ? json[list] : [];
    for (const [place, index] of valuesAt(json, path.split('.'), '')) {
      if (typeof index === 'number' && items[index] !== undefined) continue;
      throw new Error(`${place.slice(1)} refers to ${list}[${index}], but the file has ${items.length} of those.`);
    }
  }
}
