import { messageOf } from '../shared/errors.js';
import type { DeviceApi, Job, RunStatus } from '../shared/job.js';
import { runFromServer } from './served.js';
import { Session } from './session.js';
import { View } from './view.js';

// The entry point of the device bundle.

const view = new View();
let received = '';
let status = (): RunStatus => ({ state: 'refused', reason: 'No job was started.' });

function run(job: Job): () => RunStatus {
  try {
    const session = new Session(job, (changed) => view.show(changed));
    status = () => session.status();
  } catch (error) {
    status = () => ({ state: 'refused', reason: messageOf(error) });
  }
  view.show(status());
  return status;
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
