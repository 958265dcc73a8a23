import { createTexture } from 'twgl.js';
import type { Texture } from '../../../codegen/backends/runtime/textures.js';
import type { Batch } from '../../shared/gpu.js';
import { KernelError } from '../kernelError.js';
import { INPUT_WIDTH } from './wrapper.js';

const LARGEST_HALF = 65_504;

/** The most calls whose words fit in one texture. */
export function callsThatFit(words: number): number {
  return Math.floor(INPUT_WIDTH ** 2 / Math.max(1, Math.ceil(words / 4)));
}

/** A batch as textures, named `inputs`, `sampler0`, `sampler1` and so on. The caller deletes them. */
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

function uploadTexture(gl: WebGL2RenderingContext, texture: Texture): WebGLTexture {
  const { width, height, levels, channels = 1, filter, wrap = 'clamp' } = texture;
  const src = new Float32Array(levels.reduce((total, level) => total + level.length, 0));
  let offset = 0;
  for (const level of levels) {
    src.set(level, offset);
    offset += level.length;
  }
  const linear = filter === 'linear';
  const halves = linear && !gl.getExtension('OES_texture_float_linear');
  if (halves && src.some((value) => Math.abs(value) > LARGEST_HALF)) {
    throw new KernelError(
      `This device filters only half floats, so a sampler's @range must end within ${LARGEST_HALF}.`,
    );
  }
  const formats = halves ? [gl.R16F, gl.RG16F, gl.RGB16F, gl.RGBA16F] : [gl.R32F, gl.RG32F, gl.RGB32F, gl.RGBA32F];
  return createTexture(gl, {
    src,
    width,
    height,
    internalFormat: formats[channels - 1],
    type: gl.FLOAT,
    auto: false,
    min: linear ? gl.LINEAR_MIPMAP_LINEAR : gl.NEAREST_MIPMAP_NEAREST,
    mag: linear ? gl.LINEAR : gl.NEAREST,
    wrap: { clamp: gl.CLAMP_TO_EDGE, repeat: gl.REPEAT, mirror: gl.MIRRORED_REPEAT }[wrap],
    maxLevel: levels.length - 1,
  });
}
