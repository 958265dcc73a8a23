import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const above = dirname(dirname(fileURLToPath(import.meta.url)));

/** The folder with cullkit's package.json, whether this runs from source or from dist/. */
export const packageRoot: string = existsSync(join(above, 'package.json')) ? above : dirname(above);
