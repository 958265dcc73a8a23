import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, onTestFinished } from 'vitest';

function folderUntil(hook: (remove: () => void) => void, prefix: string): string {
  const folder = mkdtempSync(join(tmpdir(), prefix));
  hook(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** An empty folder, with a space in its path, that is removed when the running test ends. */
export function scratchFolder(): string {
  return folderUntil(onTestFinished, 'cullkit test-');
}

/** One that is removed after the file's tests. Its path is short, as a browser may put a socket in it. */
export function sharedScratchFolder(): string {
  return folderUntil(afterAll, 'ck-');
}
