import { defineConfig } from 'vitest/config';

// Checks that need more than the packaged Chromium. .ci/run installs what they need.
export default defineConfig({
  test: {
    include: ['test/**/*.slow.ts'],
    testTimeout: 600_000,
    hookTimeout: 300_000,
    fileParallelism: false,
    reporters: ['verbose'],
  },
});
