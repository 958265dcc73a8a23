export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

export class TimeoutError extends Error {
  override name = 'TimeoutError';
}

/** Settles as `work` does, unless time runs out or the signal fires first. The work itself is not stopped. */
export function within<T>(work: Promise<T>, milliseconds: number, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const stopWaiting = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    };
    const fail = (error: unknown): void => {
      stopWaiting();
      reject(error);
    };
    const abort = (): void => fail(signal?.reason);
    const timer = setTimeout(() => fail(new TimeoutError(`no answer in ${milliseconds / 1000} s`)), milliseconds);
    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
    work.then((value) => {
      stopWaiting();
      resolve(value);
    }, fail);
  });
}
