import cullkit from 'cullkit/vite';
import { defineConfig } from 'vite';

export default defineConfig({
  root: import.meta.dirname,
  appType: 'mpa',
  plugins: [cullkit()],
  // The loaders of three.js find their decoders beside their own files, so it is served from where it is installed.
  optimizeDeps: { exclude: ['three'] },
  server: { host: '127.0.0.1' },
});
