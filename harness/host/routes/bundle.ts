import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../../codegen/source/packageRoot.js';

/** The one script that runs on every device. */
export function readDeviceBundle(): string {
  return readFileSync(join(packageRoot, 'dist/device.js'), 'utf8');
}

/** The script that records what a page draws with. */
export function readRecorderBundle(): string {
  return readFileSync(join(packageRoot, 'dist/recorder.js'), 'utf8');
}
