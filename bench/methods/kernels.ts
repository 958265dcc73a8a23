// Giesen's methods in their generated SIMD versions, each over the same quads and with no early exit.
import { readFileSync } from 'node:fs';
import { loadCatalogue } from '../../codegen/backends/catalogue.js';
import { emitHoisted } from '../../codegen/backends/simd/index.js';
import { compile } from '../../codegen/lower/compile.js';
import { compileAssemblyScript } from '../../scripts/build/assemblyScript.js';

/** The caller fills CAMERA with a vector for each float of these: the planes, the matrix, znear, zfar and depthRange. */
const SHARED: Record<string, number> = { planes: 0, vp: 24, znear: 40, zfar: 41, depthRange: 42 };

export interface Method {
  title: string;
  name: string;
  /** Whether it takes a centre and half extent, rather than a min and max. */
  isCentred?: boolean;
}

export const METHODS: Method[] = [
  { title: '1: eight corners', name: 'boxInFrustumCorners' },
  { title: '2: clip space', name: 'boxInFrustumClip' },
  { title: '2b: shared products', name: 'boxInFrustumClipShared' },
  { title: '3: no clip z', name: 'boxInFrustumClipW' },
  { title: '4: greater product', name: 'boxInFrustumPVertex' },
  { title: '4b: centre and extent', name: 'boxInFrustumAbs' },
  { title: '4c: those stored', name: 'extentsInFrustum', isCentred: true },
  { title: '4d: those doubled', name: 'boxInFrustumDoubled' },
  { title: '5 from min and max, by selects', name: 'boxInFrustumSignFlip' },
  { title: '5 as he gives it, by sign masks', name: 'signMasks', isCentred: true },
];

type Mark = (items: number, count: number, kept: number) => void;

export type Kernels = Record<`mark_${string}`, Mark> & {
  CAMERA: { value: number };
  STAGED_PLANES: { value: number };
  markByAddress: Mark;
  /** Only the plane distances of the 16-bit pass, for `count` items, on one run that never leaves the cache. */
  distancesOnly(balls: number, count: number): void;
  collectSlots(kept: number, count: number, ids: number): number;
};

const ENTRY = `
import { FACTORS, measureRun } from '../../src/batch/assembly/coarse';
import { markEach, prepareCorners } from '../../src/batch/assembly/planes';
import { BOX } from '../../src/batch/assembly/quads';
export { collectSlots } from '../../src/batch/assembly/collect';
export { STAGED_PLANES } from '../../src/batch/assembly/planes';
export const CAMERA = memory.data(43 * 16, 16);
export function markByAddress(items: usize, count: u32, kept: usize): void {
  prepareCorners();
  markEach(items, BOX, count, kept);
}
export function distancesOnly(balls: usize, count: u32): void {
  for (let slot: u32 = 0; slot < count; slot += 64) {
    measureRun(balls, FACTORS, true);
    measureRun(balls, FACTORS + 96, false);
  }
}`;

function loopOf(name: string, shared: string[]): string {
  return `
import { ${name}_prepare, ${name}_with } from './${name}';
export function mark_${name}(items: usize, count: u32, kept: usize): void {
  ${name}_prepare(${shared.map((parameter) => `CAMERA + ${SHARED[parameter] * 16}`).join(', ')});
  for (let quad: u32 = 0; quad * 4 < count; quad++) {
    const bits = i32x4.bitmask(${name}_with(items + quad * 96, items + quad * 96 + 48)) << ((quad & 1) * 4);
    store<u8>(kept + (quad >> 1), load<u8>(kept + (quad >> 1)) | bits);
  }
}`;
}

/** The module, and for each method the vector operations and loads that are left for every four boxes. */
export function compileMethods(): { wasm: Buffer; counts: number[][] } {
  const path = 'bench/methods/signMasks.glsl';
  const functions = [
    ...loadCatalogue().entries.flatMap((entry) => entry.function ?? []),
    ...compile({ path, text: readFileSync(path, 'utf8') }, { flatten: true }).functions,
  ];
  const files: Record<string, string> = { 'bench/methods/entry.ts': ENTRY };
  const counts = METHODS.map(({ name }) => {
    const [compiled] = functions.filter((each) => each.name === name);
    const shared = compiled.ir.signature.parameters.slice(2).map((parameter) => parameter.name);
    const code = emitHoisted([compiled], shared);
    files[`bench/methods/${name}.ts`] = code;
    files['bench/methods/entry.ts'] += loopOf(name, shared);
    const forEachQuad = code.slice(0, code.indexOf(`function ${name}_prepare`));
    const operations = forEachQuad.match(/\b(?:f32x4|i32x4|v128)\.(?!load|splat)\w+\(/g) ?? [];
    return [operations.length, new Set(forEachQuad.match(/v128\.load\(.*?\)/g)).size];
  });
  const folders = ['src/batch/assembly', 'src/generated/assembly'];
  return { wasm: compileAssemblyScript('bench/methods/entry.ts', folders, files), counts };
}
