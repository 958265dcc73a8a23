import { messageOf } from '../shared/errors.js';
import { type DeviceApi, type Job, neverBegun, type RunStatus } from '../shared/job.js';
import { runFromServer } from './served.js';
import { Session } from './session.js';
import { View } from './view.js';
import { openWebGl } from './webgl/runner.js';
import { openWebGpu } from './webgpu/runner.js';

// The entry point of the device bundle.

const view = new View();
let received = '';
let status = (): RunStatus => ({ state: 'refused', reason: 'No job was started.' });

async function begin(job: Job): Promise<void> {
  try {
    const runner = job.api === 'webgpu' ? await openWebGpu() : openWebGl();
    const session = new Session(job, runner, (changed) => view.show(changed));
    status = () => session.status();
  } catch (error) {
    status = () => ({ state: 'refused', reason: messageOf(error) });
  }
  view.show(status());
}

function run(job: Job): () => RunStatus {
  const progress = { done: 0, total: 1, label: 'opening the device' };
  status = () => ({ state: 'running', progress, report: neverBegun(job, 'It was cut off while opening the device.') });
  begin(job);
  return () => status();
}

const cullkitDevice: DeviceApi = {
  receive(piece) {
    received += piece;
  },
  start() {
    run(JSON.parse(received));
    received = '';
  },
  status: () => JSON.stringify(status()),
  runFromServer: () => runFromServer(view, run),
};

Object.assign(window, { cullkitDevice });
