import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll } from 'vitest';
import { packageRoot } from '../../codegen/source/packageRoot.js';
import { type ServedFolder, serveFolder, startBrowser, type TestBrowser } from '../support/browser.js';

/** An app outside the checkout that has installed the packed package. */
export const app = realpathSync(mkdtempSync(join(tmpdir(), 'cullkit app-')));
export const installed = join(app, 'node_modules/cullkit');
export const manifest = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'));
export const tarball = join(app, `cullkit-${manifest.version}.tgz`);

const APP_TOOLS = ['@types/node', '@types/three', 'babylonjs', 'glslify', 'three', 'twgl.js', 'vite'];

export function run(command: string, args: string[], { cwd = app, env = process.env } = {}) {
  return new Promise<{ code: number | string; output: string }>((resolve) => {
    execFile(command, args, { cwd, env }, (error, stdout, stderr) => {
      resolve({ code: error ? (error.code ?? 'killed') : 0, output: stdout + stderr });
    });
  });
}

export async function mustRun(...args: Parameters<typeof run>) {
  const { code, output } = await run(...args);
  if (code !== 0) throw new Error(`${args[0]} ${args[1].join(' ')} exited with ${code}:\n${output}`);
  return output;
}

export function write(files: Record<string, string | Uint8Array>) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(app, path)), { recursive: true });
    writeFileSync(join(app, path), content);
  }
}

export async function installedChunks(): Promise<Record<string, string>> {
  const module = await import(pathToFileURL(join(installed, 'dist/src/chunks.js')).href);
  return Object.fromEntries(Object.entries<string>(module).filter(([, value]) => typeof value === 'string'));
}

let browser: TestBrowser;
let server: ServedFolder;
let pageCount = 0;

const IMPORT_MAP = {
  cullkit: '/node_modules/cullkit/dist/src/index.js',
  'cullkit/chunks': '/node_modules/cullkit/dist/src/chunks.js',
  'cullkit/three': '/node_modules/cullkit/dist/src/three/index.js',
  three: '/node_modules/three/build/three.module.js',
  'twgl.js': '/node_modules/twgl.js/dist/7.x/twgl-full.module.js',
};

export const open = (url: string) => browser.open(new URL(url, server.url).href);

/** Loads a page of the app, and gives what its scripts left in `window.result`. Any error on the page fails. */
export async function resultOfPage(html: string) {
  const name = `page${pageCount++}.html`;
  write({ [name]: `<!doctype html><meta charset="utf-8">${html}` });
  return resultAt(name);
}

export async function resultAt(url: string) {
  const page = await open(url);
  try {
    const result = await page.evaluate('window.result');
    if (page.errors.length > 0) throw new Error(page.errors.join('\n'));
    return result;
  } finally {
    await page.close();
  }
}

/** A module script that may import the installed packages by name. */
export function moduleScript(code: string) {
  return `<script type="importmap">${JSON.stringify({ imports: IMPORT_MAP })}</script><script type="module">${code}</script>`;
}

beforeAll(async () => {
  await mustRun('npm', ['pack', '--ignore-scripts', '--pack-destination', app], { cwd: packageRoot });
  // The app's other packages are links to the checkout's, so that no network is needed.
  const links = APP_TOOLS.map((name) => [name, `file:${join(packageRoot, 'node_modules', name)}`]);
  const dependencies = { cullkit: `file:${tarball}`, ...Object.fromEntries(links) };
  write({ 'package.json': JSON.stringify({ name: 'app', private: true, type: 'module', dependencies }) });
  await mustRun('npm', ['install', '--offline', '--ignore-scripts', '--install-links=false', '--no-audit']);
  [browser, server] = await Promise.all([startBrowser(), serveFolder(app)]);
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
  rmSync(app, { recursive: true, force: true });
});
