// Puts a program's text together as WebGLRenderer does, with no GPU.
export interface Library {
  ShaderLib: Record<string, { vertexShader: string; fragmentShader: string }>;
  ShaderChunk: Record<string, string>;
}

export interface Recipe {
  shader?: string;
  defines?: string[];
  /** How many lights of each type cast shadows. */
  lights?: number;
  planes?: [all: number, union: number];
  patch?(shader: { vertexShader: string; fragmentShader: string }): void;
}

export function compose({ ShaderLib, ShaderChunk }: Library, recipe: Recipe): [vertex: string, fragment: string] {
  const { shader = 'physical', defines = [], lights = 0, planes = [0, 0], patch } = recipe;
  const texts = { ...ShaderLib[shader] };
  patch?.(texts);
  const resolve = (text: string) => text.replace(/^[ \t]*#include +<(\w+)>/gm, (_, name) => resolve(ShaderChunk[name]));
  const loop =
    /#pragma unroll_loop_start\s+for \( int i = (\d+); i < (\d+); i \+\+ \) {([\s\S]+?)}\s+#pragma unroll_loop_end/g;
  const unroll = (_, start: string, end: string, body: string) =>
    Array.from({ length: +end - +start }, (_, i) =>
      body.replace(/\[\s*i\s*\]/g, `[ ${+start + i} ]`).replace(/UNROLLED_LOOP_INDEX/g, `${+start + i}`),
    ).join('');
  const finish = (text: string, macros: string[]) =>
    `#version 300 es\nprecision highp float;\n${macros.map((macro) => `#define ${macro}\n`).join('')}${resolve(text)}`
      .replace(/NUM_(RECT_AREA_LIGHTS|SPOT_LIGHT_MAPS|SPOT_LIGHT_SHADOWS_WITH_MAPS|LIGHT_PROBE_GRIDS)/g, '0')
      .replace(/NUM_(SUN|DIR|SPOT|POINT|HEMI)_LIGHT\w+/g, `${lights}`)
      .replace(/NUM_CLIPPING_PLANES/g, `${planes[0]}`)
      .replace(/UNION_CLIPPING_PLANES/g, `${planes[1]}`)
      .replace(loop, unroll);
  const common = ['texture2D texture', ...defines];
  return [
    finish(texts.vertexShader, ['attribute in', 'varying out', ...common]),
    finish(texts.fragmentShader, ['varying in', 'gl_FragDepthEXT gl_FragDepth', 'textureCube texture', ...common]),
  ];
}

export const MORPHS = ['USE_MORPHTARGETS', 'MORPHTARGETS_COUNT 3', 'MORPHTARGETS_TEXTURE_STRIDE 2'];
export const LOGARITHMIC = ['USE_LOGDEPTHBUF', 'USE_LOGARITHMIC_DEPTH_BUFFER'];

/** Every way in which three.js reads shadow maps. */
export const SHADOW_RECIPES: Recipe[] = ['BASIC', 'PCF', 'PCF_SOFT', 'VSM'].flatMap((type) =>
  [
    { shader: 'lambert', more: ['USE_INSTANCING', 'HAS_NORMAL'] },
    { shader: 'phong', more: ['USE_BATCHING', 'USE_REVERSEDEPTHBUF', 'USE_REVERSED_DEPTH_BUFFER'] },
    { shader: 'shadow', more: [] },
    { shader: 'shadow', more: ['USE_REVERSEDEPTHBUF', 'USE_REVERSED_DEPTH_BUFFER'] },
  ].map(({ shader, more }) => ({ shader, lights: 2, defines: ['USE_SHADOWMAP', `SHADOWMAP_TYPE_${type}`, ...more] })),
);
