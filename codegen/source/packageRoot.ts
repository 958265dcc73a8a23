import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const above = resolve(fileURLToPath(import.meta.url), '../../..');

/** The folder with cullkit's package.json, whether this runs from source or from dist/. */
export const packageRoot: string = existsSync(join(above, 'package.json')) ? above : dirname(above);
