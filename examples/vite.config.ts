import cullkit from 'cullkit/vite';
import { defineConfig } from 'vite';

export default defineConfig({
  root: import.meta.dirname,
  appType: 'mpa',
  plugins: [cullkit()],
  server: { host: '127.0.0.1' },
});
