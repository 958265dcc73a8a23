import { fileURLToPath } from 'node:url';
import { loadModule, type TestBrowser } from '../../../support/browser.js';
import type { Picture } from './picture.page.js';

/** Draws a fragment shader on a driver. Gives its RGBA floats, or why the driver refuses it. */
export type Painter = (picture: Picture) => Promise<number[] | string>;

export async function driverPainter(browser: TestBrowser): Promise<Painter> {
  const entry = fileURLToPath(new URL('picture.page.ts', import.meta.url));
  const page = await loadModule<typeof import('./picture.page.js')>(await browser.open(), entry);
  return async (picture) => {
    const result = await page.draw(picture);
    return 'refusal' in result ? result.refusal : result.data.split(',').map(Number);
  };
}

/** The texture that the driver makes of `levels`, for a twin. */
export function textureOf(levels: number[][]) {
  const size = Math.sqrt(levels[0].length / 4);
  const bytes = levels.map((level) => Uint8ClampedArray.from(level));
  return { width: size, height: size, channels: 4, levels: bytes, filter: 'linear', wrap: 'repeat' };
}

/** The share of pixels in which a channel differs by more than `tolerance`, of 1 or of its own size. */
export function shareThatDiffers(ours: ArrayLike<number>, theirs: number[], tolerance: number): number {
  const agrees = (value: number, i: number) =>
    Object.is(value, ours[i]) || Math.abs(value - ours[i]) <= tolerance * Math.max(1, Math.abs(value));
  const pixels = new Set(theirs.flatMap((value, i) => (agrees(value, i) ? [] : i >> 2)));
  return (4 * pixels.size) / theirs.length;
}
