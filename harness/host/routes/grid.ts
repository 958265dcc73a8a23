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

  return async (capabilities, signal) => {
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
    return { execute: (script) => driver.executeScript(script), pollInterval: 500, close };
  };
}
