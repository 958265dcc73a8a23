import { messageOf } from '../shared/errors.js';
import type { Job } from '../shared/job.js';
import { KernelError } from './kernelError.js';
import type { FromWorker, GpuService, Reply } from './messages.js';
import { runJob } from './runJob.js';

const waiting: ((reply: Reply) => void)[] = [];

function send(message: FromWorker): void {
  postMessage(message);
}

function call<Result>(method: keyof GpuService, ...args: unknown[]): Promise<Result> {
  return new Promise((resolve, reject) => {
    waiting.push((reply) =>
      'value' in reply ? resolve(reply.value as Result) : reject(new KernelError(reply.refusal)),
    );
    send({ kind: 'call', method, args });
  });
}

const gpu: GpuService = {
  run: (kernel, batch) => call('run', kernel, batch),
  info: () => call('info'),
  load: (kernel, batch) => call('load', kernel, batch),
  time: (trials) => call('time', trials),
  unload: () => call('unload'),
};

addEventListener('message', ({ data }: MessageEvent<Job | Reply>) => {
  if (!('plan' in data)) return waiting.shift()?.(data);
  runJob(data, gpu, (progress, results) => send({ kind: 'progress', progress, results })).then(
    () => send({ kind: 'done' }),
    (error: unknown) => send({ kind: 'failed', message: messageOf(error) }),
  );
});
