import type { Pictures } from './findings.js';
import { phoneFor } from './rounding.js';
import { lookOf, type Survey, TOLERANCE } from './survey.js';

/** Statements that a picture may take, and the least and the most pixels that it has. */
const BUDGET = { steps: 4_000_000, least: 36 * 64, most: 144 * 256 };

/** One frame on a desktop and on a phone. A small picture takes every so many pixels of the full one. */
export function picturesOf(survey: Survey, index: number): Pictures {
  const { subject, desktop, frames, steps, samples } = survey;
  const frame = frames[index];
  const pixels = Math.min(Math.max((BUDGET.steps * samples) / steps, Math.min(BUDGET.least, 8 * samples)), BUDGET.most);
  const scale = Math.min(Math.sqrt(pixels / (frame.size[0] * frame.size[1])), 1);
  const [width, height] = frame.size.map((side) => Math.ceil(side * scale));
  const [onDesktop, onPhone, difference] = [0, 1, 2].map(() => new Uint8ClampedArray(4 * width * height));
  const phone = phoneFor(survey);
  const first = subject.outputs.findIndex(({ name }) => !/^(gl_FragDepth|discard)$/.test(name));
  const bytesOf = (look: number[]): number[] => [0, 1, 2, 3].map((i) => 255 * (look[first + i] ?? Number(i === 3)));
  for (let i = 0; i < width * height; i++) {
    const sample = frame.pixel(((i % width) + 0.5) / width, 1 - (Math.floor(i / width) + 0.5) / height);
    if (!sample) continue;
    const { outputs, faults } = desktop.run(sample);
    const [expected, seen] = [outputs, phone.run(sample)].map((values) => lookOf(subject, values));
    const change = Math.max(...seen.map((value, slot) => Math.abs(value - expected[slot])));
    onDesktop.set(bytesOf(expected), 4 * i);
    onPhone.set(bytesOf(seen), 4 * i);
    const red = change <= TOLERANCE ? 0 : change < 1 ? 110 + 290 * change : 255;
    difference.set(faults.size > 0 ? [255, 0, 255, 255] : [red, 0, 0, 255], 4 * i);
  }
  return { width, height, desktop: onDesktop, phone: onPhone, difference };
}
