/** The driver refused one shader. The device itself is still usable. */
export class KernelError extends Error {
  override name = 'KernelError';
}
