// The engine of `cullkit check`, off the main thread so that typing stays smooth.
import { compileText } from '../../codegen/lower/program.js';
import { GlslError, InputError } from '../../codegen/source/errors.js';
import type { ShaderContext } from '../../codegen/source/shaderContext.js';
import { checkProgram } from '../../harness/shared/check/checkProgram.js';
import { type CheckResult, mergeResults } from '../../harness/shared/check/findings.js';

export interface Request {
  text: string;
  host: ShaderContext['host'];
}

const FILE = 'shader.frag';

function check({ text, host }: Request): CheckResult {
  try {
    return checkProgram(compileText({ path: FILE, text }, { host }), { host, pictures: true }, FILE);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const remark = error instanceof GlslError ? { ...error.place, message: error.reason } : { message: error.message };
    return mergeResults([{ unchecked: [{ file: FILE, ...remark }] }]);
  }
}

addEventListener('message', ({ data }: MessageEvent<Request>) => postMessage(check(data)));
