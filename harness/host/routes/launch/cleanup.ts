import { type ChildProcess, spawn } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { rm } from 'node:fs/promises';

// Waits for its input to close, then signals the process group and removes the folder.
const GUARD_SCRIPT = 'read -r _; kill -s "$1" -- "-$2"; [ -z "$3" ] || rm -rf "$3" || { sleep 1; rm -rf "$3"; }';

/**
 * Makes sure that a detached child, with all its descendants and its scratch folder, does not outlive this process.
 * Exit handlers do not run after SIGKILL or a crash, but the kernel closes a pipe whatever happens, so a small shell
 * waits on one. Returns a function that ends the child now.
 */
export function guard(child: ChildProcess, signal: 'KILL' | 'TERM', folder = ''): () => Promise<void> {
  const running = child.exitCode === null && child.signalCode === null;
  const exited = running ? once(child, 'exit') : undefined;
  if (process.platform === 'win32') {
    // Windows ends a child with its parent by itself.
    return async () => {
      spawn('taskkill', ['/pid', String(child.pid), '/T', '/F'], { stdio: 'ignore' });
      await exited;
      if (folder) await rm(folder, { recursive: true, force: true, maxRetries: 10 });
    };
  }
  const shell = spawn('/bin/sh', ['-c', GUARD_SCRIPT, 'cullkit-guard', signal, String(child.pid), folder], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    env: { PATH: `${process.env.PATH}:/usr/bin:/bin` },
  });
  const done = once(shell, 'exit');
  return async () => {
    shell.stdin.destroy();
    await Promise.all([done, exited]);
  };
}

/** Calls back with the next child process that has `text` in an argument. Returns a function that stops watching. */
export function onSpawn(text: string, callback: (child: ChildProcess) => void): () => void {
  const stop = (): void => void unsubscribe('child_process', listener);
  function listener(message: unknown): void {
    const child = (message as { process: ChildProcess }).process;
    child.once('spawn', () => {
      if (!child.spawnargs.some((argument) => argument.includes(text))) return;
      stop();
      callback(child);
    });
  }
  subscribe('child_process', listener);
  return stop;
}
