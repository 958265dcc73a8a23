// How three.js's own GLSL is recognised. Its ShaderChunk cannot serve for that, since users edit it.
// For a new release, test/src/three/materials/glslDoubts.test.ts prints the fingerprints that are missing here.

/** FNV-1a, without the numbers that count lights and morph targets. */
export function fingerprintOf(code: string): string {
  const general = code.replace(/\[\d+\]|i<\d+;|vertexIndex\*\d+|shadowIndex\*\d+/g, '#');
  let hash = 0x811c9dc5;
  for (let i = 0; i < general.length; i++) hash = Math.imul(hash ^ general.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36);
}

/**
 * The steps that take a vertex to the screen, in the order that three.js has them. Each has its number of statements,
 * and the fingerprint of those with the functions that they call.
 */
export const PLACING_STEPS: [name: string, count: number, fingerprint: string][] = [
  ['morphWeights', 2, '1fbvm27'],
  ['batchMatrix', 1, '1eip3tu'],
  ['bones', 4, 'xerkum'],
  ['morphWeights', 2, '1fbvm27'],
  ['begin', 1, '143ruqc'],
  ['morph', 2, 'vibrmd'],
  ['skin', 7, '8jhwh9'],
  ['displace', 1, 'bid3jp'],
  ['widen', 1, 'wm49nq'],
  ['batch', 1, '48aj4u'],
  ['instance', 1, 'iers65'],
  ['view', 1, '1mvmmny'],
  ['sprite', 2, 'xg0one'],
  ['spriteScale', 2, '2yfedd'],
  ['spriteCorner', 4, 'mujztq'],
  ['project', 1, '1spuci0'],
  ['pointSize', 1, '206rwl'],
  ['pointScale', 2, '1un0a4y'],
  ['logarithmicDepth', 2, '115q5c2'],
  ['clip', 1, 'p20uc8'],
];

/** The statements that make shadow coordinates, and the calls that filter a map, for each release and type of map. */
export const SHADOW_LOOKUPS = new Set(
  `rgasot ihwcch 18ocoup 191k8qz hrbqju fcniag 1n1wke4 17w2acs 6v9axj gpwky5 3xi9lw 1fxfloa 1vaxo93 meo11
  jkfyji 15hfgsp hfmwwk cdfliu 16uqerc rjqcyh 1dy0z6h 19jdhwx ifao9a ppeucv 1nzmbtz kkkizy 1plxyyr 1yuq502
  1hduu8t zdkryp fhkj8p 1o2iqud 1a4u6ri ib6e76 1c3y3vh s1gytq 1o7d8v6 enxpos nxmtoi 1hw1hfv 4h47tg c7ov80
  4f9e9y agz0fk kfmviy 1gda8k 6z3339 mtrjkv s5c88h kla3bw 1bdwv0h ntq7wt 1sx12wo 14dn70r 13armxw 1jfxsnp
  1b2dcv5 1liqqjn 5doj0h x4nxvo 1vn016m 76efbt q0fr35 1161341 119feyp 2kikne 8xkto0 udntr vuoqvo 1tvfvpj
  r4ms13 ghco0i 1xsxfu5 abm19p 1wwx5ro dnw4ql l0st4y woamm5 1qyjr3q`.split(/\s+/),
);
