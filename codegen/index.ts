export { emitTwins, type TwinOptions } from './backends/twins/index.js';
export { GlslError, InputError } from './errors.js';
export { compileFile } from './files.js';
