import type { Browser } from 'puppeteer-core';

/** From here on, a browser that shows no page is only still starting. */
const RECENT_VERSION = 120;

/**
 * Puppeteer reaches a page through its "tab" target, to which an old Chromium does not attach, and so would wait for
 * ever. There, this attaches to the pages themselves.
 */
export async function attachToPages(browser: Browser): Promise<void> {
  if (browser.targets().some((target) => target.type() === 'page')) return;
  const version = /Chrome\/(\d+)/.exec(await browser.version())?.[1];
  if (!(Number(version) < RECENT_VERSION)) return;
  const session = await browser.target().createCDPSession();
  const everyTarget = { autoAttach: true, waitForDebuggerOnStart: true, flatten: true };
  await session.connection()?.send('Target.setAutoAttach', everyTarget);
  await session.detach();
}
