import { Random } from '../../../oracle/random.js';
import { randomProgram } from './programs.js';

/**
 * A fragment shader around a random program, whose picture GLSL defines exactly. A driver may take one derivative for
 * both rows of a quad, so what is differenced along one axis is the same along the other.
 */
export function randomFragmentShader(seed: number): string {
  const random = new Random(seed, 2);
  const small = () => random.integer(1, 9);
  const axis = random.pick(['x', 'y']);
  const derivative = () => random.pick([`dFd${axis}`, 'fwidth']);
  const uses = [
    () => `sum += ${derivative()}(value * ${small()}.0);`,
    () => 'sum += slope(value + sum);',
    () => `for (int k = 0; k < ${small() % 4}; k++) sum += slope(value * float(k)) + ${derivative()}(value);`,
    () => `for (int k = 0; k < n % ${small()}; k++) { sum += float(k); if (k > 3) break; }`,
    () => `sum += n > ${small()} ? 1.0 : 0.25;`,
  ];
  return `#version 300 es
precision highp float;
precision highp int;
${randomProgram(seed, 1)}
out vec4 colour;
float slope(float x) { return ${derivative()}(x); }
float kept(float x, int key) { if (key % ${2 + small()} == 1) discard; return x; }
void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  int n = pixel.${axis}, ticks;
  vec4 f = TAME(vec4(n - 3, n * n, ${small()}, -n) * 0.25);
  ivec4 i = ivec4(n, ${small()} - n, n * 77777, 3);
  uvec4 u = uvec4(i.wzyx);
  bvec4 q = bvec4(n & 1, n & 2, n & 4, ${random.pick(['true', 'false'])});
  Bag bag = Bag(Pair(n > 2, i.xy, f.x), int[3](n, 1, -n), u.xyz);
  entry0(f, i, u, q, bag, ticks);
  float value = dot(f, vec4(1)) + bag.pair.weight + float((ticks + i.x + i.y + i.z + i.w + n) & 63), sum = 0.0;
  ${Array.from({ length: 5 }, () => random.pick(uses)()).join('\n  ')}
  colour = vec4(value, sum, (u.x ^ u.y ^ u.z ^ u.w) & 4095u, kept(${derivative()}(value), pixel.x + 7 * pixel.y));
}`;
}
