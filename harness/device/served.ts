import { messageOf } from '../shared/errors.js';
import type { Job, RunStatus } from '../shared/job.js';
import type { Report } from '../shared/report/schema.js';
import { sleep } from '../shared/waiting.js';
import type { View } from './view.js';

/** How often the server is sent the results so far, which it saves if this page dies. */
const HEARTBEAT = 1000;

/** What the tab keeps through a reload, if the browser lets it. */
function recall(key: 'run' | 'name'): string | null {
  try {
    return sessionStorage.getItem(key + location.search);
  } catch {
    return null;
  }
}

function remember(key: 'run' | 'name', value: string): void {
  try {
    sessionStorage.setItem(key + location.search, value);
  } catch {
    // Then a reload counts as another device.
  }
}

/** The page's side of `cullkit serve`. */
export async function runFromServer(view: View, run: (job: Job) => () => RunStatus): Promise<void> {
  let job: Job;
  try {
    job = JSON.parse(await ask('job'));
  } catch (error) {
    return view.show({ state: 'refused', reason: `The job did not arrive: ${messageOf(error)}` });
  }
  // Tells this run's messages from those of other devices. Plain HTTP has no randomUUID.
  const id = recall('run') || crypto.getRandomValues(new Uint32Array(3)).join('-');
  remember('run', id);
  let onRename = (): void => {};
  const suggested = recall('name') ?? new URLSearchParams(location.search).get('name') ?? '';
  const nameNow = view.askForName(
    suggested,
    (name) => remember('name', name),
    () => onRename(),
  );
  const named = (report: Report): Report => ({ ...report, device: { ...report.device, name: nameNow() || undefined } });

  const status = await follow(run(job), (report) => ask('progress', id, named(report)).catch(() => {}));
  if (status.state === 'refused') return void (await ask('refused', id, { reason: status.reason }).catch(() => {}));

  const { report } = status;
  let savedName: string | undefined;
  async function deliver(): Promise<void> {
    const name = nameNow();
    if (name === savedName) return;
    try {
      view.showDelivery(`Saved on the server as ${await ask('report', id, named(report))}`);
      savedName = name;
      if (!report.incomplete) remember('run', '');
    } catch (error) {
      view.showDelivery(`The report was not saved: ${messageOf(error)}`, onRename);
    }
  }
  // One upload at a time, so that the last name typed is the one that stays.
  let uploads = deliver();
  onRename = () => {
    uploads = uploads.then(deliver);
  };
  await uploads;
}

/** Resolves with the last status, once no heartbeat is on its way. */
async function follow(status: () => RunStatus, beat: (report: Report) => Promise<unknown>): Promise<RunStatus> {
  for (let now = status(); ; now = status()) {
    if (now.state !== 'running') return now;
    await Promise.all([beat(now.report), sleep(HEARTBEAT)]);
  }
}

async function ask(path: string, run?: string, upload?: object): Promise<string> {
  // The page's own query holds the token.
  const query = new URLSearchParams(location.search);
  if (run) query.set('run', run);
  const post = upload && {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(upload),
  };
  const response = await fetch(`${path}?${query}`, post);
  const text = await response.text();
  if (!response.ok) throw new Error(text);
  return text;
}
