import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { CannotRunError } from '../../../shared/errors.js';
import { guard } from './cleanup.js';
import { WHAT_DRIVER_NEEDS } from './drivers.js';
import { findOnPath } from './find.js';

export interface Display {
  env: NodeJS.ProcessEnv;
  close(): Promise<void>;
}

/** Headless Firefox has no WebGL on Linux, so where there is no screen it gets a virtual one. */
export async function openDisplay(): Promise<Display | undefined> {
  if (process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY) return undefined;
  const program = findOnPath('Xvfb');
  if (!program) throw new CannotRunError(`Firefox has no display, and Xvfb is missing. ${WHAT_DRIVER_NEEDS.firefox}`);

  const server = spawn(program, ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', '-screen', '0', '1024x768x24'], {
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const close = guard(server, 'TERM');
  const [number] = await Promise.race([once(server.stdout, 'data'), once(server.stdout, 'end')]);
  if (number === undefined) {
    await close();
    throw new CannotRunError(`${program} did not start. Set DISPLAY to a working X display, or run under xvfb-run.`);
  }
  return { env: { DISPLAY: `:${String(number).trim()}` }, close };
}
