import { CannotRunError } from '../../shared/errors.js';
import type { Runner } from '../runner.js';

export async function openWebGpu(): Promise<Runner> {
  throw new CannotRunError(
    `This build has no WebGPU runner. Secure: ${isSecureContext}. Offered: ${'gpu' in navigator}.`,
  );
}
