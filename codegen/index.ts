export { type GeneratedTwin, type GenerateOptions, generateTwin } from './backends/generate.js';
export { shaderBounds } from './backends/outputBounds/index.js';
export type { ScalarBounds, ShaderBounds, ShaderBoundsOptions } from './backends/outputBounds/types.js';
export { GlslError, InputError } from './source/errors.js';
export type { ShaderContext } from './source/shaderContext.js';
