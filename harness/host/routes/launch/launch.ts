import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, LaunchOptions, Page } from 'puppeteer-core';
import { CannotRunError, messageOf } from '../../../shared/errors.js';
import type { Api } from '../../../shared/gpu.js';
import { isSoftwareRenderer } from '../../../shared/renderer.js';
import { within } from '../../../shared/waiting.js';
import { type BrowserChoice, DRIVERS } from './choice.js';
import { guard, onSpawn } from './cleanup.js';
import { openDisplay } from './display.js';
import { browserKindOf, type Setup, setupsFor, WHAT_DRIVER_NEEDS } from './drivers.js';
import { findBrowsers, howToInstall, type InstalledBrowser } from './find.js';
import { attachToPages } from './oldChromium.js';
import { unpackChromium } from './packaged.js';

export interface LaunchedBrowser {
  browser: Browser;
  /** Its first tab, which is blank. */
  page: Page;
  /** Why it renders in software, if a GPU was tried first. */
  fallback?: string;
  /** Ends every process of the browser, even a hung one, and removes its profile. */
  close(): Promise<void>;
}

const START_TIMEOUT = 90_000;
const LOG_PIECES = 100;

const CHROMIUM_ARGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-quic',
  '--no-pings',
  '--disable-features=NetworkTimeServiceQuerying',
  // A run has its own time-out, which names the function.
  '--disable-gpu-watchdog',
];

const FIREFOX_PREFERENCES = {
  'webgl.force-enabled': true,
  'webgl.sanitize-unmasked-renderer': false,
  'privacy.reduceTimerPrecision': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
};

const READ_RENDERER = `(() => {
  const gl = document.createElement('canvas').getContext('webgl2');
  if (!gl) return null;
  const info = gl.getExtension('WEBGL_debug_renderer_info');
  const renderer = gl.getParameter(info ? info.UNMASKED_RENDERER_WEBGL : gl.RENDERER);
  gl.getExtension('WEBGL_lose_context')?.loseContext();
  return renderer;
})()`;

/** Starts the first browser that gives WebGL2. */
export async function launchBrowser(choice: BrowserChoice = {}): Promise<LaunchedBrowser> {
  const { driver, signal } = choice;
  if (driver && !DRIVERS.includes(driver)) {
    throw new CannotRunError(`There is no driver named ${driver}. Choose one of ${DRIVERS.join(', ')}.`);
  }
  const kind = driver && browserKindOf(driver);
  const failures: string[] = [];
  const gpuFailures: string[] = [];
  for (const installed of findBrowsers(choice.browser, kind)) {
    const name = installed.packaged ? 'The packaged Chromium' : installed.path;
    let cause = '';
    for (const setup of setupsFor(installed.kind, driver)) {
      const log: string[] = [];
      try {
        const launched = await launchWith(installed, setup, choice, log);
        const fellBack = setup.expects !== 'hardware' && installed.kind === 'chromium' && gpuFailures.length > 0;
        return fellBack ? { ...launched, fallback: gpuFailures.join(' ') } : launched;
      } catch (error) {
        signal?.throwIfAborted();
        cause = explain(error, log.join(''));
        const backEnd = setup.args.find((argument) => argument.startsWith('--use-angle'));
        if (setup.expects === 'hardware') gpuFailures.push(`${name}${backEnd ? ` with ${backEnd}` : ''} ${cause}`);
      }
    }
    failures.push(`${name} ${cause}`);
  }
  const advice = driver ? `--driver ${driver} cannot run. ${WHAT_DRIVER_NEEDS[driver]}` : howToInstall(kind);
  throw new CannotRunError([...failures, advice].join('\n'));
}

class WrongRendererError extends Error {}

/** @param log Gets what the browser writes to its standard error while it starts. */
async function launchWith(
  installed: InstalledBrowser,
  setup: Setup,
  choice: BrowserChoice,
  log: string[],
): Promise<LaunchedBrowser> {
  const { launch } = await import('puppeteer-core');
  const cleanups: (() => unknown)[] = [];
  const close = async (): Promise<void> => {
    // The list may still grow: a browser that was starting adds its guard meanwhile.
    while (cleanups.length > 0) await cleanups.pop()?.();
  };
  try {
    const program = installed.packaged ? await unpackChromium(installed.path) : { path: installed.path, env: {} };
    const display = installed.kind === 'firefox' ? await openDisplay() : undefined;
    if (display) cleanups.push(display.close);
    const profile = await mkdtemp(join(tmpdir(), 'cullkit-'));
    cleanups.push(() => rm(profile, { recursive: true, force: true, maxRetries: 5 }));
    // Keeps puppeteer from starting the browser after an interruption.
    const cancel = new AbortController();
    cleanups.push(() => cancel.abort());
    // Guarded from its first moment, and not only once puppeteer hands it over.
    cleanups.push(
      onSpawn(profile, (child) => {
        cleanups.push(guard(child, 'KILL', profile));
        child.stderr?.on('data', (text) => log.length < LOG_PIECES && log.push(String(text)));
      }),
    );

    choice.signal?.throwIfAborted();
    const extraArgs = [...(process.env.CULLKIT_BROWSER_ARGS?.match(/\S+/g) ?? []), ...(choice.browserArgs ?? [])];
    // Chromium's GPU process dies if it is given an ANGLE back end together with another GL.
    const bypassesAngle = extraArgs.some((argument) => /^--use-gl=(?!angle)/.test(argument));
    const ownArgs = setup.args.filter((argument) => !(bypassesAngle && argument.startsWith('--use-angle')));
    const starting = launch({
      ...optionsFor(installed, [...ownArgs, ...extraArgs], choice.api),
      executablePath: program.path,
      userDataDir: profile,
      env: { ...process.env, ...scratchIn(profile), ...program.env, ...setup.env, ...display?.env },
      // Puppeteer's own timer would outlive an interruption, and keep the process alive.
      timeout: 0,
      waitForInitialPage: false,
      signal: cancel.signal,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
    const browser = await within(starting, START_TIMEOUT, choice.signal);
    const page = await within(checkedPage(browser, setup), START_TIMEOUT, choice.signal);
    return { browser, page, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** A killed browser leaves its temporary files, so they go with the profile, if Chromium's socket path still fits. */
function scratchIn(profile: string): NodeJS.ProcessEnv {
  return profile.length <= 56 ? { TMPDIR: profile } : {};
}

function optionsFor({ kind, packaged, path }: InstalledBrowser, args: string[], api?: Api): LaunchOptions {
  if (kind === 'firefox') {
    const extraPrefsFirefox = { ...FIREFOX_PREFERENCES, ...(api === 'webgpu' && { 'dom.webgpu.enabled': true }) };
    return { browser: 'firefox', headless: false, args, extraPrefsFirefox };
  }
  const webGpu = api === 'webgpu' ? ['--enable-unsafe-webgpu'] : [];
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const headless = packaged || /headless.shell/.test(path) ? 'shell' : true;
  return { browser: 'chrome', headless, args: [...CHROMIUM_ARGS, ...sandbox, ...webGpu, ...args] };
}

async function checkedPage(browser: Browser, { expects }: Setup): Promise<Page> {
  await attachToPages(browser);
  await browser.waitForTarget((target) => target.type() === 'page', { timeout: 0 });
  const page = (await browser.pages())[0] ?? (await browser.newPage());
  const renderer = await page.evaluate(READ_RENDERER);
  if (typeof renderer !== 'string') throw new WrongRendererError('started, but has no WebGL2.');
  const accepted = expects === 'hardware' ? !isSoftwareRenderer(renderer) : (expects?.test(renderer) ?? true);
  if (!accepted) throw new WrongRendererError(`started, but renders with ${renderer}.`);
  return page;
}

function explain(error: unknown, log: string): string {
  const message = messageOf(error);
  if (error instanceof WrongRendererError) {
    const complaint = /ERROR:[^\]]*(?:gl_|gpu|angle|vulkan|viz)[^\]]*\] *(.+)/i.exec(log)?.[1];
    return complaint ? `${message} It said: "${complaint.trim().slice(0, 300)}"` : message;
  }
  if (/No usable sandbox|setuid_sandbox_host|Failed to move to new namespace/.test(message)) {
    return (
      'cannot make its sandbox, as this system does not allow user namespaces. ' +
      'If you trust the GLSL that you validate, set CULLKIT_BROWSER_ARGS=--no-sandbox.'
    );
  }
  const lines = message.split('\n').filter((line) => line.trim() && !/^(stderr:|TROUBLESHOOTING)/.test(line));
  return `did not start: ${lines.slice(0, 6).join('\n  ')}`;
}
