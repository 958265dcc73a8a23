import * as THREE from 'three';
import { Random } from '../../../oracle/random.js';

export interface Setup {
  /** Names of three.js's constants, or plain values, for the texture's fields. */
  fields: Record<string, string | boolean>;
  storage: 'float' | 'half' | 'byte';
  channels: 1 | 2 | 4;
  hasLevels?: boolean;
}

const COUNT = 200;
const renderer = new THREE.WebGLRenderer();

function textureOf({ fields, storage, channels, hasLevels }: Setup) {
  const random = new Random(1);
  const levels = (hasLevels ? [8, 4, 2, 1] : [8]).map((width) => {
    const height = Math.max(width / 2, 1);
    const values = Array.from({ length: width * height * channels }, () => random.next());
    const data = {
      float: Float32Array.from(values),
      half: Uint16Array.from(values, THREE.DataUtils.toHalfFloat),
      byte: Uint8Array.from(values, (value) => value * 255),
    }[storage];
    return { data, width, height };
  });
  const format = { 1: THREE.RedFormat, 2: THREE.RGFormat, 4: THREE.RGBAFormat }[channels];
  const type = { float: THREE.FloatType, half: THREE.HalfFloatType, byte: THREE.UnsignedByteType }[storage];
  const texture = new THREE.DataTexture(levels[0].data, 8, 4, format, type);
  if (hasLevels) texture.mipmaps = levels;
  for (const [key, name] of Object.entries(fields))
    Object.assign(texture, { [key]: Reflect.get(THREE, `${name}`) ?? name });
  texture.needsUpdate = true;
  return texture;
}

/** The largest difference between `vec4 look(vec3)` as three.js draws it and as its twin gives it, from one material. */
export async function largestGap(glsl: string, twinCode: string, setup: Setup): Promise<number> {
  const random = new Random(2);
  // Off the edges of texels and the middles between levels, where a nearest filter may go either way.
  const between = (low: number, high: number) => (random.integer(low * 16, high * 16) + random.between(0.2, 0.8)) / 16;
  const points = Float32Array.from({ length: 3 * COUNT }, (_, i) => (i % 3 < 2 ? between(-2, 2) : between(-1, 4)));
  const material = new THREE.ShaderMaterial({
    uniforms: { map: { value: textureOf(setup) } },
    vertexShader: `${glsl}
      flat out vec4 result;
      void main() {
        result = look(position);
        gl_PointSize = 1.0;
        gl_Position = vec4((float(gl_VertexID) + 0.5) / ${COUNT / 2}.0 - 1.0, 0.0, 0.0, 1.0);
      }`,
    fragmentShader: 'flat in vec4 result; void main() { gl_FragColor = result; }',
    blending: THREE.NoBlending,
  });
  const geometry = new THREE.BufferGeometry().setAttribute('position', new THREE.BufferAttribute(points, 3));
  const target = new THREE.WebGLRenderTarget(COUNT, 1, { type: THREE.FloatType });
  renderer.setRenderTarget(target);
  renderer.render(Object.assign(new THREE.Points(geometry, material), { frustumCulled: false }), new THREE.Camera());
  const drawn = new Float32Array(4 * COUNT);
  renderer.readRenderTargetPixels(target, 0, 0, COUNT, 1, drawn);

  const { withUniforms } = await import(URL.createObjectURL(new Blob([twinCode], { type: 'text/javascript' })));
  const { look } = withUniforms(material.uniforms);
  return Math.max(...drawn.map((value, i) => Math.abs(value - look(points.subarray(3 * (i >> 2)))[i & 3])));
}
