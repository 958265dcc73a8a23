// For a few seconds, a clock looks like a slow sine, a fade, or a clock that wraps. Putting the page's clock forward
// tells them apart: only a true clock follows it in a straight line.

let secondsAhead = 0;

export const realNow = performance.now.bind(performance);

/** The time as the page sees it. */
export const pageSeconds = (): number => realNow() / 1000 + secondsAhead;

export const isAhead = (): boolean => secondsAhead > 0;

export function putForward(seconds: number): void {
  secondsAhead += seconds;
}

/** Lets `putForward` move the clocks that animations read. */
export function takeOverClocks(): void {
  const [date, request] = [Date.now, requestAnimationFrame];
  performance.now = () => 1000 * pageSeconds();
  Date.now = () => date() + 1000 * secondsAhead;
  window.Date = new Proxy(Date, {
    construct: (target, args, own) => Reflect.construct(target, args.length > 0 ? args : [Date.now()], own),
  });
  window.requestAnimationFrame = (callback) => request((time) => callback(time + 1000 * secondsAhead));
}

/** One component of a uniform, in one frame. */
export interface Reading {
  seconds: number;
  value: number;
}

const FRAMES_A_SECOND = 60;
/** Two slopes within this share of each other are the same. */
const TOLERANCE = 0.02;

const stepsOf = (readings: Reading[]): Reading[] =>
  readings
    .slice(1)
    .map(({ seconds, value }, i) => ({ seconds: seconds - readings[i].seconds, value: value - readings[i].value }));

const areAlike = (values: number[]): boolean => values.every((value) => Math.abs(value / values[0] - 1) < TOLERANCE);

/** Whether it moves one way only, and in many frames. */
export function isDrifting(readings: Reading[]): boolean {
  const signs = stepsOf(readings).flatMap(({ value }) => Math.sign(value) || []);
  return signs.length >= Math.max(2, readings.length / 3) && areAlike(signs);
}

/**
 * How much a drifting component grows in a second, or 0 if it does not go on growing.
 * @param ahead Its last reading before the clock was put forward, and one after each time that it was.
 */
export function rateOf(name: string, before: Reading[], ahead: Reading[]): number {
  const slopes = stepsOf(ahead).map(({ seconds, value }) => value / seconds);
  if (slopes.length > 1 && areAlike(slopes)) return slopes[slopes.length - 1];
  if (!isDrifting([...before, ...ahead.slice(1)])) return 0;
  // It counts frames, or sums their lengths up to a limit. Then only even steps or its name say that it is a clock.
  const steps = stepsOf(before).map(({ value }) => value);
  const [whole] = stepsOf([before[0], before[before.length - 1]]);
  const goesOn = stepsOf(ahead).every(({ value }) => value !== 0);
  if (goesOn && areAlike(steps)) return steps[0] * FRAMES_A_SECOND;
  return goesOn && /time|clock|elapsed|frame|tick/i.test(name) ? whole.value / whole.seconds : 0;
}
