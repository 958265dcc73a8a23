import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { CannotRunError } from '../../shared/errors.js';
import { within } from '../../shared/waiting.js';
import { withoutSecrets } from './address.js';
import type { Capabilities } from './capabilities.js';
import { firstLine, type RemotePage } from './drive.js';

/** A cloud may keep a request in its queue for minutes. */
const SESSION_TIMEOUT = 300_000;
const QUIT_TIMEOUT = 10_000;

const PAGE_KEY = 'cullkit:page';
/** A browser's own error page is no place to run. */
const IS_SECURE_PAGE = 'return isSecureContext && /^(https?|file):$/.test(location.protocol) && !!document.body;';

/** Pages that need no way back to this machine: the list of a folder on the device, and the Grid's own status. */
function securePagesFor(address: string): string[] {
  const { protocol, origin, pathname } = new URL(address);
  const status = protocol === 'https:' ? [`${origin}${pathname.replace(/\/$/, '')}/status`] : [];
  return ['file:///', 'file:///C:/', ...status];
}

export type OpenOnGrid = (capabilities: Capabilities, signal?: AbortSignal) => Promise<RemotePage>;

/** Returns a function that opens a page on one device of the Grid, by standard WebDriver. */
export async function reachGrid(address: string): Promise<OpenOnGrid> {
  const protocol = URL.canParse(address) ? new URL(address).protocol : undefined;
  if (protocol !== 'http:' && protocol !== 'https:') {
    throw new CannotRunError('--grid needs an http or https URL, such as http://127.0.0.1:4444/wd/hub.');
  }
  const { Builder } = await import('selenium-webdriver').catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new CannotRunError('--grid needs one more package. Run `npm install --save-dev selenium-webdriver@4.46`.');
  });

  return async ({ [PAGE_KEY]: ownPage, ...capabilities }, signal) => {
    // Its own sockets, so that a request that a dead device never answers can be dropped.
    const sockets = new AbortController();
    const agentOptions = { keepAlive: true, signal: sockets.signal };
    const driver = new Builder()
      .disableEnvironmentOverrides()
      .usingServer(address)
      .usingHttpAgent(protocol === 'https:' ? new HttpsAgent(agentOptions) : new HttpAgent(agentOptions))
      .withCapabilities(capabilities)
      .build();
    const close = async (): Promise<void> => {
      await within(driver.quit(), QUIT_TIMEOUT).catch(() => {});
      sockets.abort();
    };
    try {
      await within(driver, SESSION_TIMEOUT, signal);
      await within(driver.get('about:blank'), SESSION_TIMEOUT, signal);
    } catch (error) {
      await close();
      throw new CannotRunError(`${withoutSecrets(address)} gave no browser: ${withoutSecrets(firstLine(error))}`);
    }
    const pages = ownPage === undefined ? securePagesFor(address) : [String(ownPage)];
    async function makeSecure(): Promise<void> {
      for (const page of pages) {
        const isSecure = await driver
          .get(page)
          .then(() => driver.executeScript(IS_SECURE_PAGE))
          .catch(() => false);
        if (isSecure) return;
      }
      throw new CannotRunError(
        `WebGPU needs a secure page, and this browser got none from ${pages.map(withoutSecrets).join(' or ')}. ` +
          `In its capabilities, set "${PAGE_KEY}" to any https page that it can reach.`,
      );
    }
    return { execute: (script) => driver.executeScript(script), makeSecure, pollInterval: 500, close };
  };
}
