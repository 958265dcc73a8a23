import { createRequire } from 'node:module';

// By the package's own name, since this file lies at another depth once built.
export const packageVersion: string = createRequire(import.meta.url)('cullkit/package.json').version;
