import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { writeWhole } from '../../harness/host/files/writeWhole.js';

/** One part of the build. Paths are from the project's root. */
export interface Step {
  name: string;
  /** Files and folders. The step is skipped while they are as they were. */
  inputs: string[];
  /** The step runs again if one of these is missing. */
  outputs: string[];
  run(): void | Promise<void>;
}

const STAMPS = 'node_modules/.cache/cullkit';

export function filesUnder(path: string): string[] {
  if (!existsSync(path)) return [];
  if (statSync(path).isFile()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

function fingerprint(paths: string[]): string {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesUnder)) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

export async function runStep(step: Step): Promise<void> {
  const stamp = join(STAMPS, step.name);
  const current = fingerprint(step.inputs);
  if (step.outputs.every(existsSync) && existsSync(stamp) && readFileSync(stamp, 'utf8') === current) return;
  writeWhole(stamp, '');
  await step.run();
  writeWhole(stamp, current);
}
