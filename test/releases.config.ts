import { defineConfig } from 'vitest/config';

// scripts/threeReleases.ts runs these once for each release of three.js, which it names in CULLKIT_THREE.
export default defineConfig({
  test: { include: ['test/**/*.release.ts'], testTimeout: 300_000, hookTimeout: 300_000, fileParallelism: false },
});
