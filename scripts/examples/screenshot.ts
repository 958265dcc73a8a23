// Remakes docs/images/playground.png. Given a folder, it saves pictures there instead: of the examples named, or all.

import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { launchBrowser } from '../../harness/host/routes/launch/launch.js';
import { EXAMPLES, openStill, serveExamples } from './serve.js';

// Its types describe named exports, but Node finds them under `default`.
const { decode, encode, toRGBA8 }: typeof import('@pdf-lib/upng') = createRequire(import.meta.url)(
  '@pdf-lib/upng',
).default;
const VIEWPORT = { width: 1280, height: 720, deviceScaleFactor: 1.2 };

/** With a palette, the file is about a third of the size. */
function toPalette(png: Uint8Array): Uint8Array {
  const image = decode(new Uint8Array(png).buffer);
  return new Uint8Array(encode(toRGBA8(image), image.width, image.height, 256));
}

const [folder = 'docs/images', ...chosen] = process.argv.slice(2);
const forReadme = process.argv.length === 2;
const names = forReadme ? ['playground'] : EXAMPLES.filter((name) => chosen.length === 0 || chosen.includes(name));
const server = await serveExamples();
const { browser, close } = await launchBrowser();
try {
  mkdirSync(folder, { recursive: true });
  for (const name of names) {
    const page = await browser.newPage();
    page.on('console', (message) => message.type() !== 'debug' && console.log(message.text()));
    page.on('pageerror', (error) => console.error(error));
    await page.setViewport(VIEWPORT);
    await openStill(page, `${server.url}${name}/`);
    const png = forReadme ? toPalette(await page.screenshot()) : await page.screenshot();
    const path = join(folder, `${name}.png`);
    writeFileSync(path, png);
    console.log(`${path}: ${Math.round(png.length / 1024)} KB`);
    await page.close();
  }
} finally {
  await close();
  await server.close();
}
