import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import type { Browser, Page } from 'puppeteer-core';
import type { BrowserChoice, Driver } from '../../harness/host/routes/launch/choice.js';
import { launchBrowser } from '../../harness/host/routes/launch/launch.js';
import { findPackagedArchives } from '../../harness/host/routes/launch/packaged.js';

/** The packaged Chromium where it runs, so that tests see the same browser on every machine. */
export const TEST_BROWSER = process.env.CULLKIT_BROWSER || (findPackagedArchives() ? 'packaged' : undefined);

/** `CULLKIT_TEST_DRIVER=firefox npx vitest run test/src/gpu` runs those tests on another driver. */
const driver = process.env.CULLKIT_TEST_DRIVER as Driver | undefined;

export interface TestPage extends Page {
  /** Uncaught errors and `console.error` messages so far. */
  errors: string[];
}

export interface TestBrowser {
  browser: Browser;
  /** A new tab with WebGL2, blank unless a URL is given. */
  open(url?: string): Promise<TestPage>;
  close(): Promise<void>;
}

/** Start one in `beforeAll` and close it in `afterAll`. */
export async function startBrowser(choice: BrowserChoice = {}): Promise<TestBrowser> {
  const { browser, close } = await launchBrowser({ ...(driver ? { driver } : { browser: TEST_BROWSER }), ...choice });
  async function open(url?: string): Promise<TestPage> {
    const page = Object.assign(await browser.newPage(), { errors: [] as string[] });
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => page.errors.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && page.errors.push(message.text()));
    if (url) await page.goto(url);
    return page;
  }
  return { browser, open, close };
}

/**
 * Bundles a TypeScript module into the page. The result calls its exports there: `await inPage.draw(1, 2)`.
 * Arguments and results cross as JSON. `alias` replaces one package by another.
 */
export async function loadModule<Module>(
  page: Page,
  entry: string,
  alias: Record<string, string> = {},
): Promise<InPage<Module>> {
  const globalName = 'moduleUnderTest';
  // Some of three.js's loaders read this as they are imported.
  const define = { 'import.meta.url': 'location.href' };
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, write: false, globalName, alias, define });
  const names = await page.evaluate(`${outputFiles[0].text}; Object.keys(window.${globalName} = ${globalName})`);
  const call = (name: string, args: unknown[]) => page.evaluate(`${globalName}.${name}(...${JSON.stringify(args)})`);
  const entries = (names as string[]).map((name) => [name, (...args: unknown[]) => call(name, args)]);
  return Object.fromEntries(entries);
}

export type InPage<Module> = {
  [Name in keyof Module]: Module[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.wasm': 'application/wasm',
};

export interface ServedFolder {
  /** Ends in a slash. */
  url: string;
  close(): Promise<void>;
}

/** Serves a folder on loopback. `files` adds texts by path, such as `{ 'index.html': '…' }`. */
export async function serveFolder(
  folder: string,
  { files = {}, headers = {} }: { files?: Record<string, string>; headers?: Record<string, string> } = {},
): Promise<ServedFolder> {
  const root = resolve(folder);
  async function read(name: string): Promise<string | Buffer | undefined> {
    if (Object.hasOwn(files, name)) return files[name];
    const path = join(root, name);
    return path.startsWith(root + sep) ? readFile(path).catch(() => undefined) : undefined;
  }
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? '/', 'http://localhost');
    const name = decodeURIComponent(pathname).replace(/\/$/, '/index.html').slice(1);
    const body = await read(name);
    // Browsers ask for an icon by themselves, and would log its absence as an error.
    const missing = name === 'favicon.ico' ? 204 : 404;
    const type = CONTENT_TYPES[extname(name)] ?? 'text/plain; charset=utf-8';
    response.writeHead(body === undefined ? missing : 200, { 'content-type': type, ...headers }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
