import { type BuildOptions, build } from 'esbuild';
import { writeWhole } from '../../harness/host/files/writeWhole.js';
import type { Step } from './step.js';

const BUNDLE = 'dist/device.js';
const RECORDER = 'dist/recorder.js';

/** The first Safari with WebGL2, and its contemporaries. */
export const DEVICE_TARGET = ['safari15', 'chrome90', 'firefox114'];

const OPTIONS = {
  bundle: true,
  minify: true,
  write: false,
  format: 'iife',
  target: DEVICE_TARGET,
} satisfies BuildOptions;

/** The script that every route delivers: the page, with the text of its worker inside. And the recorder of pages. */
export const device: Step = {
  name: 'device',
  inputs: ['codegen', 'src', 'harness'],
  outputs: [BUNDLE, RECORDER],
  async run() {
    const worker = await build({ ...OPTIONS, entryPoints: ['harness/device/worker.ts'] });
    const define = { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) };
    const page = await build({ ...OPTIONS, entryPoints: ['harness/device/page.ts'], define });
    writeWhole(BUNDLE, page.outputFiles[0].text);
    const recorder = await build({ ...OPTIONS, entryPoints: ['harness/device/record/recorder.ts'] });
    writeWhole(RECORDER, recorder.outputFiles[0].text);
  },
};
