export { GlslError, InputError } from './errors.js';
export { type GeneratedTwin, type GenerateOptions, generateTwin } from './generate.js';
