import type { Browser, Page } from 'puppeteer-core';
import { CannotRunError } from '../../shared/errors.js';
import { within } from '../../shared/waiting.js';
import { withoutSecrets } from './address.js';
import { firstLine, type RemotePage } from './drive.js';
import type { BrowserChoice } from './launch/choice.js';
import { launchBrowser } from './launch/launch.js';
import { attachToPages } from './launch/oldChromium.js';

const CONNECT_TIMEOUT = 30_000;
const CLOSE_TIMEOUT = 5000;
/** Loopback counts as secure. Browsers refuse to connect to port 9, so nothing can reach a real server. */
const SECURE_PAGE = 'http://127.0.0.1:9/';

/** A page in a browser of its own, which ends with it. */
export async function launchPage(choice: BrowserChoice): Promise<RemotePage> {
  const { page, close, fallback } = await launchBrowser(choice);
  return { ...remotePageOf(page, close), fallback };
}

/** A new tab in a running browser. Closing it leaves the browser and its other tabs as they were. */
export async function connectPage(address: string, { signal }: BrowserChoice = {}): Promise<RemotePage> {
  const { connect } = await import('puppeteer-core');
  const url = /^\w+:\/\//.test(address) ? address : `http://${address}`;
  const endpoint = /^wss?:/.test(url) ? { browserWSEndpoint: url } : { browserURL: url };
  // Firefox speaks only WebDriver BiDi, at this path.
  const protocol = /^wss?:.*\/session$/.test(url) ? 'webDriverBiDi' : 'cdp';
  let browser: Browser | undefined;
  let page: Page | undefined;
  const close = async (): Promise<void> => {
    if (page) await within(page.close(), CLOSE_TIMEOUT).catch(() => {});
    if (browser) await within(browser.disconnect(), CLOSE_TIMEOUT).catch(() => {});
  };
  try {
    browser = await within(connect({ ...endpoint, protocol, defaultViewport: null }), CONNECT_TIMEOUT, signal);
    await within(attachToPages(browser), CONNECT_TIMEOUT, signal);
    page = await within(browser.newPage(), CONNECT_TIMEOUT, signal);
    // A tab in the background has its timers slowed, and on a phone may be frozen.
    await within(page.bringToFront(), CONNECT_TIMEOUT, signal);
    return remotePageOf(page, close);
  } catch (error) {
    await close();
    throw new CannotRunError(
      `Cannot connect to a browser at ${withoutSecrets(address)}: ${withoutSecrets(firstLine(error))}\n` +
        'Start Chrome with --remote-debugging-port=9222 or, for an Android phone, open Chrome there and run ' +
        '`adb forward tcp:9222 localabstract:chrome_devtools_remote`. Then use --connect http://127.0.0.1:9222.',
    );
  }
}

/** The request is answered here, so no server is needed. */
async function openSecurePage(page: Page): Promise<void> {
  await page.setRequestInterception(true);
  page.on('request', (request) =>
    request.respond({ contentType: 'text/html', body: '<!doctype html>' }).catch(() => {}),
  );
  await page.goto(SECURE_PAGE);
  page.removeAllListeners('request');
  await page.setRequestInterception(false);
}

function remotePageOf(page: Page, close: () => Promise<void>): RemotePage {
  // A call to a crashed tab is never answered.
  const crashed = new Promise<never>((_, reject) => page.once('error', reject));
  crashed.catch(() => {});
  return {
    execute: (script) => Promise.race([page.evaluate(`(() => {\n${script}\n})()`), crashed]),
    makeSecure: () => openSecurePage(page),
    pollInterval: 150,
    close,
  };
}
