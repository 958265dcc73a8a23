import { messageOf } from '../shared/errors.js';
import { KernelError } from './kernelError.js';
import type { FromWorker, GpuMethod, GpuService, Reply, Start } from './messages.js';
import { runJob } from './runJob.js';

const waiting: ((reply: Reply) => void)[] = [];

function send(message: FromWorker): void {
  postMessage(message);
}

function call<Result>(method: GpuMethod, ...args: unknown[]): Promise<Result> {
  return new Promise((resolve, reject) => {
    waiting.push((reply) =>
      'value' in reply ? resolve(reply.value as Result) : reject(new KernelError(reply.refusal)),
    );
    send({ kind: 'call', method, args });
  });
}

const gpu: GpuService = {
  run: (kernel, batch, stage) => call('run', kernel, batch, stage),
  buildPyramid: (picture) => call('buildPyramid', picture),
  cull: (frame) => call('cull', frame),
  info: () => call('info'),
  load: (kernel, batch) => call('load', kernel, batch),
  time: (trials) => call('time', trials),
  unload: () => call('unload'),
};

addEventListener('message', ({ data }: MessageEvent<Start | Reply>) => {
  if (!('job' in data)) return waiting.shift()?.(data);
  runJob(data.job, { ...gpu, stages: data.stages }, (progress, results) =>
    send({ kind: 'progress', progress, results }),
  ).then(
    () => send({ kind: 'done' }),
    (error: unknown) => send({ kind: 'failed', message: messageOf(error) }),
  );
});
