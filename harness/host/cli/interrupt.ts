import { EXIT_CODES } from './output.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
let interrupted: AbortSignal | undefined;

/** npm forwards the signal that the terminal has already sent, so one key press can arrive twice. */
const ECHO_MILLISECONDS = 500;

/** Aborts at the first Ctrl-C, so that the work can close its browser and save what it has. The second one exits. */
export function abortOnInterrupt(): AbortSignal {
  if (interrupted) return interrupted;
  const controller = new AbortController();
  let abortedAt = 0;
  for (const name of SIGNALS) {
    process.on(name, () => {
      if (!controller.signal.aborted) {
        abortedAt = performance.now();
        controller.abort();
      } else if (performance.now() - abortedAt > ECHO_MILLISECONDS) process.exit(EXIT_CODES.incomplete);
    });
  }
  interrupted = controller.signal;
  return interrupted;
}
