import * as THREE from 'three';
import { DisplayP3ColorSpace, DisplayP3ColorSpaceImpl } from 'three/addons/math/ColorSpaces.js';
import { Random } from '../../../oracle/random.js';

export interface Setup {
  /** Names of three.js's constants, or plain values, for the texture's fields. */
  fields: Record<string, string | boolean | number>;
  storage: keyof typeof STORAGE;
  channels: 1 | 2 | 4;
  /** A `DataTexture` if left out. */
  kind?: '3D' | 'array' | 'cube' | 'ImageData';
  /** 8 if left out. */
  width?: number;
  hasLevels?: boolean;
}

const COUNT = 200;
const renderer = new THREE.WebGLRenderer();
THREE.ColorManagement.define({ [DisplayP3ColorSpace]: DisplayP3ColorSpaceImpl });

const STORAGE = {
  float: [THREE.FloatType, (values) => Float32Array.from(values)],
  half: [THREE.HalfFloatType, (values) => Uint16Array.from(values, THREE.DataUtils.toHalfFloat)],
  byte: [THREE.UnsignedByteType, (values) => Uint8Array.from(values, (value: number) => value * 255)],
  int: [THREE.IntType, (values) => Int32Array.from(values, (value: number) => value * 2000 - 1000)],
  ushort: [THREE.UnsignedShortType, (values) => Uint16Array.from(values, (value: number) => value * 65535)],
} as const;

function textureOf({ fields, storage, channels, kind, width: fullWidth = 8, hasLevels }: Setup) {
  const random = new Random(1);
  const [type, store] = STORAGE[storage];
  const imageAt = (level: number) => {
    const width = fullWidth >> level;
    const [height, depth] = [kind === 'cube' ? width : Math.max(4 >> level, 1), 3];
    // With room for slices, and for padded rows.
    const data = store(Array.from({ length: width * height * depth * channels }, () => random.next()));
    return { data, width, height, depth };
  };
  const cubeAt = (level: number) =>
    new THREE.CubeTexture(
      Array.from({ length: 6 }, () => Object.assign(new THREE.DataTexture(), { image: imageAt(level) })),
    );
  const image = imageAt(0);
  const texture = {
    '2D': () => Object.assign(new THREE.DataTexture(), { image, mipmaps: hasLevels ? [0, 1, 2, 3].map(imageAt) : [] }),
    '3D': () => Object.assign(new THREE.Data3DTexture(), { image }),
    array: () => Object.assign(new THREE.DataArrayTexture(), { image }),
    cube: () => Object.assign(cubeAt(0), { generateMipmaps: false, mipmaps: hasLevels ? [1, 2, 3].map(cubeAt) : [] }),
    ImageData: () => new THREE.Texture(new ImageData(new Uint8ClampedArray(image.data.slice(0, 128)), 8)),
  }[kind ?? '2D']();
  const integer = storage === 'int' || storage === 'ushort' ? 'Integer' : '';
  Object.assign(texture, {
    type,
    format: Reflect.get(THREE, `${{ 1: 'Red', 2: 'RG', 4: 'RGBA' }[channels]}${integer}Format`),
  });
  for (const [key, name] of Object.entries(fields))
    Object.assign(texture, { [key]: Reflect.get(THREE, `${name}`) ?? name });
  texture.needsUpdate = true;
  return texture;
}

async function twinsOf(code: string, { uniforms }: THREE.ShaderMaterial) {
  return (await import(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })))).withUniforms(uniforms);
}

/** The largest difference between a fragment shader's picture of 8 by 8 as three.js draws it and as its twin does. */
export async function largestGapInImage(fragmentShader: string, twinCode: string, setup: Setup): Promise<number> {
  const material = new THREE.ShaderMaterial({
    uniforms: { map: { value: textureOf(setup) } },
    vertexShader: 'void main() { gl_Position = vec4(position, 1.0); }',
    fragmentShader,
    blending: THREE.NoBlending,
  });
  const target = new THREE.WebGLRenderTarget(8, 8, { type: THREE.FloatType });
  renderer.setRenderTarget(target);
  renderer.render(new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material), new THREE.Camera());
  const drawn = new Float32Array(4 * 64);
  renderer.readRenderTargetPixels(target, 0, 0, 8, 8, drawn);
  const { data } = (await twinsOf(twinCode, material)).renderImage(8, 8);
  return Math.max(...drawn.map((value, i) => Math.abs(value - data[i])));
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

  const { look } = await twinsOf(twinCode, material);
  return Math.max(...drawn.map((value, i) => Math.abs(value - look(points.subarray(3 * (i >> 2)))[i & 3])));
}
