import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, join } from 'node:path';
import { CannotRunError, messageOf } from '../../shared/errors.js';
import { GRACE_SECONDS, type Job } from '../../shared/job.js';
import type { Report } from '../../shared/report/schema.js';
import { verdictOf } from '../../shared/report/verdict.js';
import { checkWritable } from '../files/saveText.js';
import { parseReport } from '../report/parse.js';
import { readDeviceBundle } from './bundle.js';
import { differenceFrom } from './jobReports.js';
import { urlsOf } from './reachableUrls.js';
import { saveInFolder } from './reportFolder.js';
import { UnfinishedRuns } from './unfinishedRuns.js';

export interface ServerOptions {
  /** The folder for the reports. */
  out: string;
  /** A free one, if left out. */
  port?: number;
  /** The address to listen on, such as `0.0.0.0`. With it every request needs a token; without it, loopback only. */
  host?: string;
  /** `replaces` is the file that this one took the place of, if a device was renamed, or finished a run that had stopped. */
  onReport?: (report: Report, path: string, replaces?: string) => void;
  /** Told of a visitor whose browser cannot run the job. Both texts are the visitor's. */
  onRefused?: (reason: string, userAgent: string) => void;
  /** Told of a report that could not be saved. */
  onError?: (error: unknown) => void;
}

export interface Server {
  /** For a device to open, token included. */
  urls: string[];
  /** Saves the runs that are still going as incomplete, and stops listening. */
  close(): Promise<void>;
}

/** The whole catalogue's report is about 50 KB. */
export const MAX_UPLOAD_BYTES = 4 * 2 ** 20;
/** Saves by one server, so that a visitor cannot fill the disk. */
export const MAX_REPORTS = 200;

const UPLOADS = ['/progress', '/report', '/refused'];

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<link rel="icon" href="data:,">
<title>cullkit</title>
<body>
<noscript>cullkit needs JavaScript.</noscript>
<script>BUNDLE
cullkitDevice.runFromServer();</script>
`;

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Choose another with --port',
  EACCES: 'permission is denied. Choose a port above 1023 with --port',
  EADDRNOTAVAIL: 'this machine has no such address. Use --host 0.0.0.0 for all that it has',
};

class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Gives the job to each device that opens the page, and saves its report. */
export async function serveJob(job: Job, options: ServerOptions): Promise<Server> {
  const { out, port = 0, host, onReport, onRefused, onError } = options;
  checkWritable(join(out, 'report.json'));
  const token = host === undefined ? undefined : randomBytes(12).toString('base64url');
  const downloads = new Map([
    ['/', { type: 'text/html', body: PAGE.replace('BUNDLE', readDeviceBundle) }],
    ['/job', { type: 'application/json', body: JSON.stringify(job) }],
  ]);

  const differenceOf = differenceFrom(job);
  /** The one file of each run. A phone that wakes up or reloads goes on with its run, and replaces that. */
  const files = new Map<string, { path: string; isComplete: boolean }>();
  let saves = 0;

  function save(report: Report, run: string): string | undefined {
    const replaces = files.get(run)?.path;
    try {
      if (saves >= MAX_REPORTS && !replaces) {
        throw new CannotRunError(`A report was refused: ${MAX_REPORTS} are saved already. Start cullkit serve again.`);
      }
      const path = saveInFolder(out, report);
      if (run) files.set(run, { path, isComplete: !report.incomplete });
      if (replaces) rmSync(replaces, { force: true });
      else saves++;
      onReport?.(report, path, replaces);
      return path;
    } catch (error) {
      onError?.(error);
      return undefined;
    }
  }
  const unfinished = new UnfinishedRuns((job.timeout + GRACE_SECONDS) * 1000, save);

  async function answer(request: IncomingMessage): Promise<{ type: string; body: string }> {
    if (!URL.canParse(request.url ?? '', 'http://server')) throw new Refusal(400, 'The address is malformed.');
    const { pathname, searchParams } = new URL(request.url ?? '', 'http://server');
    checkAccess(request, searchParams.get('token'), token);
    const download = downloads.get(pathname);
    if (download && request.method !== 'POST') return download;
    if (request.method !== 'POST' || !UPLOADS.includes(pathname)) throw new Refusal(404, 'Not found.');

    const upload = await readUpload(request);
    if (pathname === '/refused') {
      onRefused?.(String(JSON.parse(upload.toString()).reason), request.headers['user-agent'] ?? '');
      return { type: 'text/plain', body: '' };
    }
    const claimed = parseReport(upload, 'upload');
    const difference = differenceOf(claimed);
    if (difference) throw new Refusal(409, `This report is not of this server's job: ${difference}. Reload the page.`);
    const report = { ...claimed, ok: !['fail', 'incomplete'].includes(verdictOf(claimed).status) };
    const run = searchParams.get('run') ?? '';
    if (pathname === '/progress') {
      if (!files.get(run)?.isComplete) unfinished.update(run, report);
      return { type: 'text/plain', body: '' };
    }
    const path = save(report, run);
    if (!path && saves >= MAX_REPORTS) throw new Refusal(429, `The server has saved its ${MAX_REPORTS} reports.`);
    if (!path) throw new Refusal(500, 'The server could not write it.');
    unfinished.forget(run);
    return { type: 'text/plain', body: basename(path) };
  }

  const server = createServer((request, response) => {
    answer(request).then(
      ({ type, body }) => reply(response, 200, type, body),
      (error: unknown) =>
        reply(response, error instanceof Refusal ? error.status : 400, 'text/plain', messageOf(error)),
    );
  });
  const address = host || '127.0.0.1';
  await once(server.listen(port, address), 'listening').catch((error: NodeJS.ErrnoException) => {
    const fault = LISTEN_FAULTS[error.code ?? ''] ?? error.message;
    throw new CannotRunError(`Cannot listen on ${address}, port ${port}: ${fault}.`);
  });
  return {
    urls: urlsOf(server.address() as AddressInfo, token),
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
      unfinished.giveUpAll();
    },
  };
}

function checkAccess(request: IncomingMessage, given: string | null, token: string | undefined): void {
  if (token === undefined) {
    // A web site can point its own name at 127.0.0.1, but then its name shows here.
    if (/^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(request.headers.host ?? '')) return;
    throw new Refusal(403, 'This server answers only to 127.0.0.1 and localhost. Start it with --host.');
  }
  const [actual, expected] = [Buffer.from(given ?? ''), Buffer.from(token)];
  if (actual.length === expected.length && timingSafeEqual(actual, expected)) return;
  throw new Refusal(403, 'The token is missing or wrong. Open the whole URL that cullkit serve printed.');
}

async function readUpload(request: IncomingMessage): Promise<Buffer> {
  // Pages of other sites cannot send this type without asking first, and are never told yes.
  if (!request.headers['content-type']?.startsWith('application/json')) throw new Refusal(415, 'Send JSON.');
  const pieces: Buffer[] = [];
  let size = 0;
  // What is over the limit is read and dropped, or the sender would see a broken pipe in place of the reason.
  for await (const piece of request) {
    size += piece.length;
    if (size <= MAX_UPLOAD_BYTES) pieces.push(piece);
    else if (size > 16 * MAX_UPLOAD_BYTES) break;
  }
  if (size > MAX_UPLOAD_BYTES) throw new Refusal(413, `It is over the limit of ${MAX_UPLOAD_BYTES / 2 ** 20} MiB.`);
  return Buffer.concat(pieces);
}

function reply(response: ServerResponse, status: number, type: string, body: string): void {
  const headers = {
    'content-type': `${type}; charset=utf-8`,
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
  };
  response.writeHead(status, headers).end(body);
}
