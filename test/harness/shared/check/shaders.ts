// Small shaders of each kind. A line that is at fault ends in `// <- kind`.

const UV = 'varying vec2 vUv;\n';
export const mediump = (text: string) => `precision mediump float;\n${UV}${text}`;
export const highp = (text: string) => `precision highp float;\n${UV}${text}`;
const es3 = (precision: string, text: string) =>
  `#version 300 es\nprecision ${precision} float;\nin vec2 vUv;\nout vec4 color;\n${text}`;

const VALUE_NOISE = `
float hash(vec2 p) {
  return fract(sin(dot(p, vec2(127.1, 311.7))) * 43758.5453); // <- precision
}
float noise(vec2 p) {
  vec2 i = floor(p), f = fract(p);
  f = f * f * (3.0 - 2.0 * f);
  return mix(mix(hash(i), hash(i + vec2(1, 0)), f.x), mix(hash(i + vec2(0, 1)), hash(i + 1.0), f.x), f.y);
}
void main() {
  float sum = 0.0, weight = 0.5;
  vec2 p = vUv * 4.0;
  for (int i = 0; i < 3; i++) { sum += weight * noise(p); p *= 2.0; weight *= 0.5; }
  gl_FragColor = vec4(vec3(sum), 1.0);
}`;

const litSphere = (shininess: string) => `void main() {
  vec2 p = vUv * 2.0 - 1.0;
  float d = dot(p, p);
  if (d > 1.0) discard;
  vec3 n = vec3(p, sqrt(1.0 - d));
  vec3 l = normalize(vec3(0.5, 0.6, 0.7));
  float shine = pow(max(dot(n, normalize(l + vec3(0, 0, 1))), 0.0), ${shininess});
  gl_FragColor = vec4(vec3(0.8, 0.3, 0.2) * (0.1 + max(dot(n, l), 0.0)) + shine + 0.2 * pow(1.0 - n.z, 3.0), 1.0);
}`;

const blinnPhong = (shininess: string) => `varying vec3 vNormal;
varying vec3 vPosition;
uniform vec3 lightPosition, cameraPosition, albedo;
void main() {
  vec3 n = normalize(vNormal), l = normalize(lightPosition - vPosition), v = normalize(cameraPosition - vPosition);
  float shine = pow(max(dot(reflect(-l, n), v), 0.0), ${shininess});
  float rim = pow(clamp(1.0 - dot(n, v), 0.0, 1.0), 3.0);
  gl_FragColor = vec4(albedo * max(dot(n, l), 0.0) + shine + 0.3 * rim, 1.0);
}`;

export const FAULTY: Record<string, string> = {
  'scroll.frag': mediump(`uniform sampler2D map;
uniform float uTime;
void main() {
  vec2 at = vUv + vec2(0.1 * uTime, 0.0); // <- precision
  gl_FragColor = texture2D(map, at);
}`),
  'pulse.frag': mediump(`uniform float u_time;
void main() {
  vec3 base = vec3(vUv, 1.0);
  gl_FragColor = vec4(base * (0.5 + 0.5 * sin(u_time)), 1.0); // <- precision
}`),
  'milliseconds.frag': mediump(`/** @range 0 600000 */ uniform float now;
void main() {
  float seconds = now * 0.001; // <- overflow
  gl_FragColor = vec4(vec3(0.5 + 0.5 * sin(seconds + vUv.x)), 1.0);
}`),
  'far-from-the-origin.frag': mediump(`/** @range 4000 4010 */ varying vec2 vWorld;
void main() {
  vec2 cell = fract(vWorld); // <- precision
  gl_FragColor = vec4(cell, 0.0, 1.0);
}`),
  'cancellation.frag': mediump(`void main() {
  float depth = 0.999 + 0.001 * vUv.x; // <- precision
  float shade = (depth - 0.999) * 1000.0;
  gl_FragColor = vec4(vec3(shade), 1.0);
}`),
  'tiling.frag': mediump(`uniform sampler2D map;
void main() {
  vec2 tile = vUv * 400.0; // <- precision
  gl_FragColor = texture2D(map, tile);
}`),
  'grain.frag': mediump(`uniform sampler2D map;
void main() {
  float grain = fract(sin(dot(vUv, vec2(12.9898, 78.233))) * 43758.5453); // <- precision
  gl_FragColor = texture2D(map, vUv) + 0.05 * grain;
}`),
  'noise.frag': mediump(VALUE_NOISE),
  'scanlines.frag': mediump(`void main() {
  float line = mod(gl_FragCoord.y, 2.0); // <- precision
  gl_FragColor = vec4(vec3(line / 2.0), 1.0);
}`),
  'accumulate.frag': mediump(`void main() {
  float sum = 0.0;
  for (int i = 0; i < 1000; i++) {
    sum += 0.001 * vUv.x; // <- precision
  }
  gl_FragColor = vec4(sum);
}`),
  'two-faults.frag': mediump(`uniform float time;
void main() {
  float ripple = sin(20.0 * vUv.y + time); // <- precision
  float reach = length(gl_FragCoord.xy); // <- overflow
  gl_FragColor = vec4(0.5 + 0.5 * ripple, reach / 2300.0, 0.0, 1.0);
}`),
  'mediump-parameter.frag': highp(`uniform float time;
float wave(mediump float phase) {
  return sin(phase); // <- precision
}
void main() {
  gl_FragColor = vec4(0.5 + 0.5 * wave(time + vUv.x));
}`),
  'distance-in-pixels.frag': mediump(`uniform vec2 resolution;
void main() {
  vec2 away = gl_FragCoord.xy - 0.5 * resolution;
  float d = length(away); // <- overflow
  gl_FragColor = vec4(vec3(1.0 - d / resolution.y), 1.0);
}`),
  'tanh.frag': mediump(`void main() {
  float x = 30.0 * vUv.x;
  float e = exp(x); // <- overflow
  gl_FragColor = vec4((e - 1.0) / (e + 1.0));
}`),
  'bright.frag': mediump(`/** @range 0 1000 */ uniform sampler2D hdr;
void main() {
  vec3 c = texture2D(hdr, vUv).rgb;
  vec3 mapped = (c * (2.51 * c + 0.03)) / (c * (2.43 * c + 0.59) + 0.14); // <- overflow
  gl_FragColor = vec4(mapped, 1.0);
}`),
  'epsilon.frag': mediump(`const float EPSILON = 1e-10;
void main() {
  float alpha = max(vUv.x - 0.5, 0.0);
  float straight = 0.5 * alpha / (alpha + EPSILON); // <- overflow
  gl_FragColor = vec4(straight + 0.2);
}`),
  'tiny-square.frag': mediump(`void main() {
  float d = 0.0001 * (0.5 + vUv.x);
  float square = d * d; // <- overflow
  gl_FragColor = vec4(0.00004 * d / square);
}`),
  'tiny-normal.frag': mediump(`/** @range 0.00001 0.0001 */ varying vec3 vSlope;
void main() {
  gl_FragColor = vec4(normalize(vSlope), 1.0); // <- overflow
}`),
  'pixel-index.frag': es3(
    'highp',
    `void main() {
  ivec2 p = ivec2(gl_FragCoord.xy);
  int index = p.y * 1080 + p.x; // <- overflow
  color = vec4(float(index) / 2000000.0);
}`,
  ),
  'integer-hash.frag': es3(
    'highp',
    `void main() {
  uint n = uint(gl_FragCoord.x);
  n = n * 747796405u + 2891336453u; // <- overflow
  color = vec4(float(n >> 8) / 16777216.0);
}`,
  ),
  'mediump-uniform.frag': highp(`/** @range 0 100000 */ uniform mediump float far; // <- overflow
void main() { gl_FragColor = vec4(vUv.x * far / 100000.0); }`),
  'tiny-uniform.frag': mediump(`/** @range 1e-9 2e-8 */ uniform float scale;
void main() {
  gl_FragColor = vec4(vUv.x * scale / scale); // <- overflow
}`),
  'lowp.frag': mediump(`void main() {
  lowp float stripes = vUv.x * 10.0; // <- overflow
  gl_FragColor = vec4(fract(stripes));
}`),
  'all-lowp.frag': `precision lowp float;\n${UV}void main() {
  float stripes = vUv.x * 10.0; // <- overflow
  gl_FragColor = vec4(0.5 + 0.5 * sin(stripes));
}`,
  'stalls.frag': es3(
    'mediump',
    `void main() {
  float hits = 0.0;
  for (float t = 2040.0; t < 2060.0; t += 1.0) { // <- precision
    hits += 0.05 * vUv.x;
  }
  color = vec4(hits);
}`,
  ),
  'root.frag': highp(`void main() {
  vec2 p = vUv * 2.0 - 1.0;
  float z = sqrt(1.0 - dot(p, p)); // <- undefined
  gl_FragColor = vec4(z);
}`),
  'angle.frag': highp(`varying vec3 vNormal;
uniform vec3 lightDirection;
void main() {
  float angle = acos(dot(normalize(vNormal), normalize(lightDirection))); // <- undefined
  gl_FragColor = vec4(angle / 3.2);
}`),
  'rim.frag': mediump(`varying vec3 vNormal, vPosition;
uniform vec3 cameraPosition;
void main() {
  vec3 view = normalize(cameraPosition - vPosition);
  gl_FragColor = vec4(pow(1.0 - max(dot(normalize(vNormal), view), 0.0), 3.0)); // <- undefined
}`),
  'sine-squared.frag': highp(`uniform float time, speed;
void main() {
  gl_FragColor = vec4(pow(sin(time * speed), 2.0)); // <- undefined
}`),
  'logarithm.frag': highp(`void main() {
  gl_FragColor = vec4(-0.1 * log(max(vUv.x - 0.3, 0.0))); // <- undefined
}`),
  'flat-normal.frag': highp(`void main() {
  vec2 outside = max(abs(vUv - 0.5) - 0.25, 0.0);
  gl_FragColor = vec4(normalize(outside), 0.0, 1.0); // <- undefined
}`),
  'radius-of-zero.frag': highp(`/** @range 0 1 */ uniform float radius;
void main() {
  gl_FragColor = vec4(vUv.x / radius); // <- undefined
}`),
  'reversed-edges.frag': mediump(`uniform float radius;
void main() {
  gl_FragColor = vec4(smoothstep(radius, radius - 0.05, length(vUv - 0.5))); // <- undefined
}`),
  'equal-edges.frag': mediump(`void main() {
  gl_FragColor = vec4(smoothstep(0.3, 0.3, vUv.x)); // <- undefined
}`),
  'reversed-clamp.frag': mediump(`void main() {
  gl_FragColor = vec4(clamp(0.0, 1.0, vUv.x)); // <- undefined
}`),
  'one-mode.frag': highp(`/** @range 0 7 */ uniform int mode;
void main() {
  gl_FragColor = vec4(vUv, 0.0, 1.0);
  if (mode == 5) gl_FragColor.b = pow(vUv.x - 0.5, 3.0); // <- undefined
}`),
  'unset-in-a-branch.frag': mediump(`void main() {
  vec3 tint; // <- undefined
  if (vUv.x > 0.3) tint = vec3(1.0);
  gl_FragColor = vec4(tint, 1.0);
}`),
  'no-return.frag': mediump(`float side(float x) { // <- undefined
  if (x > 0.5) return 1.0;
  if (x < 0.2) return 0.0;
}
void main() { gl_FragColor = vec4(side(vUv.x)); }`),
  'index.frag': es3(
    'mediump',
    `void main() {
  float steps[3] = float[3](0.1, 0.5, 0.9);
  color = vec4(steps[int(vUv.x * 4.0)]); // <- undefined
}`,
  ),
  'lookup-in-a-branch.frag': mediump(`uniform sampler2D map;
void main() {
  gl_FragColor = vec4(0.0);
  if (length(vUv - 0.5) < 0.2) gl_FragColor = texture2D(map, vUv); // <- undefined
}`),
  'lookup-in-a-choice.frag': mediump(`uniform sampler2D map;
void main() {
  gl_FragColor = vUv.y > 0.5 ? texture2D(map, vUv) : vec4(0.0); // <- undefined
}`),
  'width-after-return.frag': es3(
    'highp',
    `float edge(float d) {
  if (d > 0.25) return 0.0;
  return clamp(d / fwidth(d), 0.0, 1.0); // <- undefined
}
void main() { color = vec4(edge(vUv.x)); }`,
  ),
  'sway.vert': `precision mediump float;
attribute vec3 position;
uniform mat4 matrix;
uniform float time;
void main() {
  float sway = 0.2 * sin(position.x + 2.0 * time); // <- precision
  gl_Position = matrix * vec4(position + vec3(sway, 0.0, 0.0), 1.0);
}`,
  'scroll.vert': `attribute vec2 position, uv;
uniform float time;
varying mediump vec2 vUv;
void main() {
  vUv = uv + 0.25 * time; // <- precision
  gl_Position = vec4(position, 0.0, 1.0);
}`,
  'fog.vert': `/** @range -500 500 */ attribute mediump vec3 position;
varying float vFog;
void main() {
  vFog = length(position) / 900.0; // <- overflow
  gl_Position = vec4(position / 500.0, 1.0);
}`,
  'bulge.vert': `/** @range -1 1 */ attribute vec3 position;
void main() {
  gl_Position = vec4(position.xy, pow(position.x, 2.0), 1.0); // <- undefined
}`,
  'library.glsl': `precision mediump float;
float luma(vec3 c) { return dot(c, vec3(0.3, 0.59, 0.11)); }
/** @range p 0 1000 */
float area(vec2 p) {
  return p.x * p.y; // <- overflow
}
float ripple(vec2 uv, float time) {
  return sin(20.0 * uv.y + 3.0 * time); // <- precision
}
/** @range x -1 1 */
highp float square(highp float x) {
  return pow(x, 2.0); // <- undefined
}
/** @range n 0 300 */
mediump int triangular(mediump int n) {
  return n * (n + 1) / 2; // <- overflow
}
highp float schlick(highp vec3 n, highp vec3 v) {
  return pow(1.0 - dot(normalize(n), normalize(v)), 5.0); // <- undefined
}`,
};

export const SOUND: Record<string, string> = {
  'vignette.frag': mediump(`uniform sampler2D map;
uniform float inner, outer, strength;
void main() {
  float shade = smoothstep(inner, outer, distance(vUv, vec2(0.5)));
  vec2 q = vUv * (1.0 - vUv);
  gl_FragColor = texture2D(map, vUv) * (1.0 - strength * shade) * pow(16.0 * q.x * q.y, 0.25);
}`),
  'hard-edges.frag': mediump(`void main() {
  float disc = step(length(vUv - 0.5), 0.3);
  float checker = mod(floor(vUv.x * 16.0) + floor(vUv.y * 16.0), 2.0);
  gl_FragColor = vec4(disc, checker, vUv.x + 0.3 * vUv.y > 0.6 ? 1.0 : 0.0, 1.0);
}`),
  'stripes.frag': mediump(`void main() {
  gl_FragColor = vec4(fract(vUv.x * 10.0), 0.5 + 0.5 * sin(40.0 * length(vUv - 0.5)), step(0.5, fract(vUv.y * 20.0)), 1.0);
}`),
  'thin-ring.frag': mediump(`uniform vec2 resolution;
void main() {
  vec2 p = (2.0 * gl_FragCoord.xy - resolution) / resolution.y;
  float ring = 1.0 - smoothstep(0.002, 0.006, abs(length(p) - 0.4));
  gl_FragColor = vec4(ring, 0.02 / length(p), atan(p.y, p.x) / 6.2832 + 0.5, 1.0);
}`),
  'other-names.frag': mediump(`uniform vec2 uSize;
uniform float screenBrightness;
void main() {
  vec2 p = gl_FragCoord.xy / uSize - 0.5;
  gl_FragColor = vec4(fract(dot(p, p) + screenBrightness));
}`),
  'antialiased.frag': es3(
    'mediump',
    `void main() {
  float d = length(vUv - 0.5) - 0.3;
  float w = fwidth(d);
  color = vec4(1.0 - smoothstep(-w, w, d));
}`,
  ),
  'sphere.frag': mediump(litSphere('32.0')),
  'shiny-sphere.frag': mediump(litSphere('128.0')),
  'phong.frag': mediump(blinnPhong('32.0')),
  'shiny-phong.frag': mediump(blinnPhong('64.0')),
  'given-normals.frag': mediump(`/** @range -1 1 */ varying vec3 vNormal;
/** @range 0 1 */ uniform vec3 light;
void main() {
  vec3 h = normalize(normalize(light) + vec3(0.0, 0.0, 1.0));
  gl_FragColor = vec4(max(dot(normalize(vNormal), normalize(light)), 0.0) * 0.6 + pow(max(dot(normalize(vNormal), h), 0.0), 64.0));
}`),
  'guarded-by-length.frag': highp(`void main() {
  vec2 p = vUv * 2.0 - 1.0;
  float inner = length(p) <= 1.0 ? sqrt(1.0 - dot(p, p)) : 0.0;
  if (dot(p, p) > 1.0) discard;
  gl_FragColor = vec4(inner, sqrt(1.0 - p.x * p.x - p.y * p.y), 0.0, 1.0);
}`),
  'noise.frag': highp(VALUE_NOISE.replace(' // <- precision', '')),
  'pixel-noise.frag': highp(`uniform float time;
void main() {
  gl_FragColor = vec4(fract(sin(dot(gl_FragCoord.xy, vec2(12.9898, 78.233))) * 43758.5453), sin(time), 0.0, 1.0);
}`),
  'seeded-by-a-counter.frag': highp(`float random(float seed) { return fract(sin(seed) * 43758.5453); }
void main() {
  float glow = 0.0;
  for (int i = 0; i < 8; i++) glow += 0.01 / distance(vUv, vec2(random(float(i) * 12.9898), random(float(i) * 78.233)));
  gl_FragColor = vec4(glow);
}`),
  'wrapped-time.frag': mediump(`uniform highp float time;
void main() {
  float turn = mod(3.0 * time, 6.2831853);
  gl_FragColor = vec4(0.5 + 0.5 * sin(20.0 * vUv.y + turn));
}`),
  'blur.frag': mediump(`uniform sampler2D map;
uniform vec2 texelSize;
uniform float sigma;
void main() {
  vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int x = -3; x <= 3; x++) for (int y = -3; y <= 3; y++) {
    float weight = exp(-float(x * x + y * y) / (2.0 * sigma * sigma));
    sum += weight * texture2D(map, vUv + vec2(x, y) * texelSize);
    total += weight;
  }
  gl_FragColor = sum / total;
}`),
  'sharpen.frag': mediump(`uniform sampler2D map;
uniform vec2 resolution;
void main() {
  vec2 d = 1.0 / resolution;
  gl_FragColor = 5.0 * texture2D(map, vUv) - texture2D(map, vUv + vec2(d.x, 0)) - texture2D(map, vUv - vec2(d.x, 0))
    - texture2D(map, vUv + vec2(0, d.y)) - texture2D(map, vUv - vec2(0, d.y));
}`),
  'tone-mapping.frag': mediump(`/** @range 0 16 */ uniform sampler2D hdr;
uniform float exposure, gamma;
void main() {
  vec3 c = texture2D(hdr, vUv).rgb * exposure;
  vec3 aces = clamp(c * (2.51 * c + 0.03) / (c * (2.43 * c + 0.59) + 0.14), 0.0, 1.0);
  gl_FragColor = vec4(pow(mix(aces, c / (1.0 + c), 0.5), vec3(1.0 / gamma)), 1.0);
}`),
  'bright-texel.frag': mediump(`uniform sampler2D map;
uniform lowp float opacity;
void main() { gl_FragColor = sqrt(texture2D(map, vUv) * 8.0) / 3.0 * opacity; }`),
  'lowp-colours.frag': `precision lowp float;
varying vec4 vColor;
varying mediump vec2 vUv;
uniform sampler2D map;
void main() { gl_FragColor = smoothstep(0.1, 0.9, texture2D(map, vUv) * vColor); }`,
  'guards.frag': mediump(`uniform sampler2D map;
void main() {
  vec4 c = texture2D(map, vUv);
  float x = vUv.x - 0.5;
  vec3 straight = c.a > 0.0 ? c.rgb / c.a : vec3(0.0);
  float roots = (x > 0.0 && sqrt(x) > 0.3 ? pow(x, 1.5) : 0.0) + pow(abs(x), 2.2) + sqrt(max(x, 0.0));
  gl_FragColor = vec4(straight * roots + c.rgb / max(c.a, 0.001) * 0.1, acos(clamp(4.0 * x, -1.0, 1.0)) / 4.0);
}`),
  'clamped-infinity.frag': highp(`/** @range 0 1 */ uniform float softness;
void main() { gl_FragColor = vec4(smoothstep(0.5, 0.5 + softness, vUv.x), clamp(vUv.y / softness, 0.0, 1.0), 0.0, 1.0); }`),
  'refraction.frag': mediump(`varying vec3 vNormal;
void main() { gl_FragColor = vec4(0.5 + 0.5 * refract(vec3(0, 0, -1), normalize(vNormal), 0.7), 1.0); }`),
  'hue.frag': mediump(`void main() {
  vec3 rgb = clamp(abs(mod(vUv.x * 6.0 + vec3(0, 4, 2), 6.0) - 3.0) - 1.0, 0.0, 1.0);
  gl_FragColor = vec4(floor(mix(vec3(1.0), rgb, vUv.y) * 8.0) / 8.0, 1.0);
}`),
  'uniform-branch.frag': es3(
    'mediump',
    `uniform sampler2D map, mask;
uniform bool isOn;
flat in int vLayer;
void main() {
  if (texture(mask, vUv).r < 0.3) discard;
  color = vec4(0.0);
  if (isOn) color += texture(map, vUv) + dFdx(vUv.x);
  if (vLayer > 3) color += texture(mask, vUv);
  if (vUv.x > 0.5) color += textureLod(map, vUv, 0.0);
}`,
  ),
  'set-in-both-branches.frag': mediump(`void main() {
  vec3 tint;
  float spare;
  if (vUv.x > 0.5) tint = vec3(1.0); else tint = vec3(0.2);
  gl_FragColor = vec4(tint, 1.0);
}`),
  'modes.frag': mediump(`uniform int mode;
void main() {
  vec3 tint;
  if (mode == 0) tint = vec3(1.0); else if (mode == 1) tint = vUv.xyx;
  gl_FragColor = vec4(tint, 1.0);
}`),
  'march.frag': highp(`float scene(vec3 p) { return min(length(p) - 1.0, p.y + 1.0); }
void main() {
  vec3 ray = normalize(vec3(vUv - 0.5, 1.0));
  float t = 0.0;
  for (int i = 0; i < 40; i++) { float d = scene(vec3(0, 0, -4) + t * ray); if (d < 0.001 || t > 20.0) break; t += d; }
  gl_FragColor = vec4(exp(-0.2 * t));
}`),
  'sprite.frag': mediump(`void main() {
  float d = length(gl_PointCoord - 0.5);
  if (d > 0.5) discard;
  gl_FragColor = vec4(1.0 - smoothstep(0.3, 0.5, d));
}`),
  'transform.vert': `precision mediump float;
attribute vec3 position, normal;
attribute vec2 uv;
uniform mat4 projectionMatrix, modelViewMatrix;
uniform mat3 normalMatrix;
varying vec3 vNormal;
varying vec2 vUv;
void main() {
  vUv = uv;
  vNormal = normalize(normalMatrix * normal);
  gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
}`,
  'library.glsl': `precision mediump float;
vec3 toSrgb(vec3 c) { return pow(c, vec3(1.0 / 2.2)); }
float remap(float x, float a, float b) { return clamp((x - a) / max(b - a, 0.1), 0.0, 1.0); }
float band(float x, float from, float to) { return smoothstep(from, to, x); }
float dome(vec2 p) { return sqrt(1.0 - dot(p, p)); }
/** @range n -1 1 */
float lambert(vec3 n, vec3 l) { return max(dot(normalize(n), l), 0.0); }
/** @range a -100 100
 *  @range b -100 100 */
float cross2(vec2 a, vec2 b) { return a.x * b.y - a.y * b.x; }
bool hit(float height, out float t) { if (height < 0.5) return false; t = height; return true; }
float edge(vec2 uv) { return step(0.5, uv.x); }`,
};
