export { type GeneratedTwin, type GenerateOptions, generateTwin } from './backends/generate.js';
export { GlslError, InputError } from './source/errors.js';
export type { ShaderContext } from './source/shaderContext.js';
