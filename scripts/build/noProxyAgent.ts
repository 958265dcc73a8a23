/** Takes the place of 2 MB of code that puppeteer needs only to download a browser, which cullkit never does. */
export class ProxyAgent {
  constructor() {
    throw new Error('The puppeteer inside cullkit cannot download a browser.');
  }
}
