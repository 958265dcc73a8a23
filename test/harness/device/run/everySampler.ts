/** The types of the coordinate, the gradients, the offset and a projected coordinate, where a shape takes them. */
const SHAPES = {
  '2D': ['vec2', 'vec2', 'ivec2', 'vec3'],
  '3D': ['vec3', 'vec3', 'ivec3', 'vec4'],
  Cube: ['vec3', 'vec3'],
  '2DArray': ['vec3', 'vec2', 'ivec2'],
  '2DShadow': ['vec3', 'vec2', 'ivec2', 'vec4'],
  CubeShadow: ['vec4', 'vec3'],
  '2DArrayShadow': ['vec4', 'vec2', 'ivec2'],
};

export const SAMPLER_TYPES = Object.keys(SHAPES).flatMap((shape) =>
  (shape.endsWith('Shadow') ? [''] : ['', 'i', 'u']).map((prefix) => `${prefix}sampler${shape}`),
);

/** Each call that GLSL ES 3.00 has for a type of sampler in a vertex shader. */
export function lookupsIn(type: string) {
  const shape = type.replace(/^.?sampler/, '');
  const [point, gradient, offset, projected] = SHAPES[shape];
  const isShadow = shape.endsWith('Shadow');
  const details = [[''], ['Lod', 'lod'], ['Grad', `${gradient}(dx)`, `${gradient}(dy)`]];
  const shift = offset && `${offset}(ivec3(-2, 1, 3))`;
  const places = [
    ['', `${point}(p)`],
    ...(projected ? [['Proj', `${projected}(vec4(p.xy, 2.0 + p.z, 3.0 + p.w))`]] : []),
  ];
  const calls = places.flatMap(([proj, at]) =>
    details.flatMap(([detail, ...given]) => [
      `texture${proj}${detail}(${['map', at, ...given].join(', ')})`,
      ...(shift ? [`texture${proj}${detail}Offset(${['map', at, ...given, shift].join(', ')})`] : []),
    ]),
  );
  const lacks = { CubeShadow: /Lod/, '2DArrayShadow': /Lod|^textureOffset/ }[shape];
  const texel = `i${point}(2, 3, 1)`.replace('ivec2(2, 3, 1)', 'ivec2(2, 3)');
  const fetches = [
    `texelFetch(map, i${point}(abs(p)), 1)`,
    `texelFetchOffset(map, ${texel}, 0, -${shift}.${offset === 'ivec3' ? 'xyy' : 'xy'})`,
  ];
  return [...calls.filter((call) => !lacks?.test(call)), ...(isShadow || !offset ? [] : fetches)];
}

/** A function that makes those calls, and also gives the size. */
export function readerOf(type: string, calls = lookupsIn(type), tags = '') {
  const texel = type.endsWith('Shadow') ? 'float' : `${type.replace(/sampler.*/, '')}vec4`;
  return `/**
 * @range p -1.5 1.5
 * @range lod -1 6
 * @range dx -0.3 0.3
 * @range dy -0.3 0.3
 * ${tags}
 */
${/3D|Array/.test(type) ? 'ivec3' : 'ivec2'} read_${type}(highp ${type} map, vec4 p, float lod, vec3 dx, vec3 dy, out ${texel} reads[${calls.length}]) {
  ${calls.map((call, i) => `reads[${i}] = ${call};`).join('\n  ')}
  return textureSize(map, 1);
}`;
}

/** WGSL samples no integers, and compares only at level 0. */
export const hasWgsl = (type: string, call: string) =>
  type.startsWith('sampler') ? !(type.endsWith('Shadow') && /Lod|Grad/.test(call)) : call.startsWith('texelFetch');
