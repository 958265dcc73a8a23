import { messageOf } from '../shared/errors.js';
import type { Job, RunStatus } from '../shared/job.js';
import type { Report } from '../shared/report/schema.js';
import { sleep } from '../shared/waiting.js';
import type { View } from './view.js';

/** How often the server is sent the results so far, which it saves if this page dies. */
const HEARTBEAT = 1000;

/** The page's side of `cullkit serve`. */
export async function runFromServer(view: View, run: (job: Job) => () => RunStatus): Promise<void> {
  let job: Job;
  try {
    job = JSON.parse(await ask('job'));
  } catch (error) {
    return view.show({ state: 'refused', reason: `The job did not arrive: ${messageOf(error)}` });
  }
  // Tells this run's messages from those of other devices. Plain HTTP has no randomUUID.
  const id = crypto.getRandomValues(new Uint32Array(3)).join('-');
  const status = await follow(run(job), (report) => ask('progress', { id, report }).catch(() => {}));
  if (status.state === 'refused') return;

  const deliver = (): Promise<void> =>
    ask('report', { id, report: status.report }).then(
      (name) => view.showDelivery(`Saved on the server as ${name}`),
      (error: unknown) => view.showDelivery(`The report was not saved: ${messageOf(error)}`, deliver),
    );
  await deliver();
}

/** Resolves with the last status, once no heartbeat is on its way. */
async function follow(status: () => RunStatus, beat: (report: Report) => Promise<unknown>): Promise<RunStatus> {
  for (let now = status(); ; now = status()) {
    if (now.state !== 'running') return now;
    await Promise.all([beat(now.report), sleep(HEARTBEAT)]);
  }
}

async function ask(path: string, upload?: { id: string; report: Report }): Promise<string> {
  // The page's own query holds the token.
  const query = new URLSearchParams(location.search);
  if (upload) query.set('run', upload.id);
  const post = upload && {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(upload.report),
  };
  const response = await fetch(`${path}?${query}`, post);
  const text = await response.text();
  if (!response.ok) throw new Error(text);
  return text;
}
