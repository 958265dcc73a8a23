import { createTexture } from 'twgl.js';
import { levelSizes } from '../../../codegen/backends/runtime/lookups.js';
import { readSampler } from '../../../codegen/backends/runtime/readSampler.js';
import { newSampler, type Sampler } from '../../../codegen/backends/runtime/samplers.js';
import { texelKind } from '../../../codegen/ir/types.js';
import type { Batch, BatchTexture } from '../../shared/gpu.js';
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

/** The last texture unit that WebGL2 guarantees. */
const LAST_UNIT = 31;

/**
 * Points each sampler at an empty unit, for those that a kernel declares and does not read. WebGL refuses a draw in
 * which two types share a unit.
 */
export function parkSamplers(gl: WebGL2RenderingContext, program: WebGLProgram): void {
  const types = Object.entries(WebGL2RenderingContext).flatMap(([name, type]) =>
    /SAMPLER_(2D|3D|CUBE)/.test(name) ? type : [],
  );
  gl.useProgram(program);
  for (let i = 0; i < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); i++) {
    const { name, type, size } = gl.getActiveUniform(program, i) as WebGLActiveInfo;
    if (types.includes(type))
      gl.uniform1iv(gl.getUniformLocation(program, name), Array(size).fill(LAST_UNIT - types.indexOf(type)));
  }
}

const targets = new WeakMap<WebGLTexture, number>();

/** What a texture must be bound as. */
export function targetOf(gl: WebGL2RenderingContext, texture: WebGLTexture): number {
  return targets.get(texture) ?? gl.TEXTURE_2D;
}

/** The internal format, the format and the type of a texture's numbers, and the array that holds them. */
function formatOf(gl: WebGL2RenderingContext, texture: BatchTexture, { type, isShadow, channels }: Sampler) {
  if (isShadow) return [gl.DEPTH_COMPONENT32F, gl.DEPTH_COMPONENT, gl.FLOAT, Float32Array] as const;
  const halves = texture.filter === 'linear' && !gl.getExtension('OES_texture_float_linear');
  if (halves && texture.levels.some((level) => Array.from(level).some((value) => Math.abs(value) > LARGEST_HALF))) {
    throw new KernelError(
      `This device filters only half floats, so a sampler's @range must end within ${LARGEST_HALF}.`,
    );
  }
  const sized = (['R', 'RG', 'RGB', 'RGBA'] as const)[channels - 1];
  const format = sized === 'R' ? 'RED' : sized;
  const kind = texelKind(type);
  if (kind === 'float') return [gl[`${sized}${halves ? '16F' : '32F'}`], gl[format], gl.FLOAT, Float32Array] as const;
  if (kind === 'int') return [gl[`${sized}32I`], gl[`${format}_INTEGER`], gl.INT, Int32Array] as const;
  return [gl[`${sized}32UI`], gl[`${format}_INTEGER`], gl.UNSIGNED_INT, Uint32Array] as const;
}

function uploadTexture(gl: WebGL2RenderingContext, texture: BatchTexture): WebGLTexture {
  const sampler = readSampler(texture, newSampler(texture.samplerType ?? 'sampler2D'), 'a texture');
  const { is3D, isArray, isCube } = sampler;
  const [internalFormat, format, type, Numbers] = formatOf(gl, texture, sampler);
  const target = is3D ? gl.TEXTURE_3D : isArray ? gl.TEXTURE_2D_ARRAY : isCube ? gl.TEXTURE_CUBE_MAP : gl.TEXTURE_2D;
  const uploaded = gl.createTexture();
  targets.set(uploaded, target);
  gl.bindTexture(target, uploaded);
  for (const [level, numbers] of texture.levels.entries()) {
    const [width, height, depth] = levelSizes(sampler, level);
    const data = new Numbers(numbers);
    if (is3D || isArray) gl.texImage3D(target, level, internalFormat, width, height, depth, 0, format, type, data);
    for (let face = 0; face < depth && !is3D && !isArray; face++) {
      const into = isCube ? gl.TEXTURE_CUBE_MAP_POSITIVE_X + face : target;
      gl.texImage2D(into, level, internalFormat, width, height, 0, format, type, data, (face * data.length) / depth);
    }
  }
  const linear = texture.filter === 'linear';
  const wrap = { clamp: gl.CLAMP_TO_EDGE, repeat: gl.REPEAT, mirror: gl.MIRRORED_REPEAT }[texture.wrap ?? 'clamp'];
  const set = (name: number, value: number): void => gl.texParameteri(target, name, value);
  set(gl.TEXTURE_MIN_FILTER, linear ? gl.LINEAR_MIPMAP_LINEAR : gl.NEAREST_MIPMAP_NEAREST);
  set(gl.TEXTURE_MAG_FILTER, linear ? gl.LINEAR : gl.NEAREST);
  set(gl.TEXTURE_MAX_LEVEL, sampler.levelCount - 1);
  for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R]) set(axis, wrap);
  if (sampler.isShadow) {
    set(gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    set(gl.TEXTURE_COMPARE_FUNC, gl.NEVER + sampler.passes);
  }
  gl.bindTexture(target, null);
  return uploaded;
}
