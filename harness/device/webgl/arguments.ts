import { createTexture } from 'twgl.js';
import type { Texture } from '../../../codegen/backends/runtime/textures.js';
import type { Batch } from '../../shared/gpu.js';
import { INPUT_WIDTH } from './shaders.js';

/** The most calls whose inputs fit in one texture. */
export function callsThatFit(inputWords: number): number {
  return Math.floor(INPUT_WIDTH ** 2 / Math.max(1, Math.ceil(inputWords / 4)));
}

/** A batch as textures, named as the shaders' uniforms. The caller deletes them. */
export function uploadBatch(gl: WebGL2RenderingContext, batch: Batch): Record<string, WebGLTexture> {
  const samplers = batch.textures.map((texture, i) => [`sampler${i}`, uploadTexture(gl, texture)]);
  return { inputs: uploadInputs(gl, batch), ...Object.fromEntries(samplers) };
}

/** Each call starts on a new texel. */
function uploadInputs(gl: WebGL2RenderingContext, { count, inputs }: Batch): WebGLTexture {
  const words = inputs.length / count;
  const texels = Math.ceil(words / 4);
  const height = Math.max(1, Math.ceil((count * texels) / INPUT_WIDTH));
  const src = new Uint32Array(INPUT_WIDTH * height * 4);
  for (let call = 0; call < count; call++) {
    for (let i = 0; i < words; i++) src[call * texels * 4 + i] = inputs[call * words + i];
  }
  const internalFormat = gl.RGBA32UI;
  return createTexture(gl, { src, width: INPUT_WIDTH, height, internalFormat, auto: false, minMag: gl.NEAREST });
}

function uploadTexture(gl: WebGL2RenderingContext, { width, height, levels, channels = 1 }: Texture): WebGLTexture {
  const src = new Float32Array(levels.reduce((total, level) => total + level.length, 0));
  let offset = 0;
  for (const level of levels) {
    src.set(level, offset);
    offset += level.length;
  }
  return createTexture(gl, {
    src,
    width,
    height,
    internalFormat: [gl.R32F, gl.RG32F, gl.RGB32F, gl.RGBA32F][channels - 1],
    auto: false,
    min: gl.NEAREST_MIPMAP_NEAREST,
    mag: gl.NEAREST,
    maxLevel: levels.length - 1,
  });
}
