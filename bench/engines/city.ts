// Runs in the browser.
import { BLOCK } from '../../examples/shared/city.js';
import { HEADINGS, race, type Timing } from '../race.js';

export const [WIDTH, HEIGHT] = [512, 288];
export const LENS = { fovY: 1.05, near: 0.5, far: 1500 };

export interface Setting {
  /** The city's width, in blocks of about 12 boxes. */
  blocks: number;
  shadows?: boolean;
  rightHanded?: boolean;
}

/** An engine that shows the city, with or without its recipe. */
export interface App {
  gl: WebGL2RenderingContext;
  render(eye: number[], target: number[]): void;
}

export interface Outcome {
  differingPixels: number;
  /** In the picture that has most. */
  colors: number;
  /** In a frame, without the recipe and with it. */
  draws: number[];
  timings: Timing[];
}

/** At eye height, at another place in a street for each heading. From the last, inside a building, back faces must not hide. */
function frameOf(app: App, heading: number): void {
  const angle = (2 * Math.PI * heading) / HEADINGS + 0.05;
  const eye = heading === HEADINGS - 1 ? [15, 1.7, 15] : [0.3, 1.7, (heading / 4 - 2) * BLOCK];
  app.render(eye, [eye[0] + Math.sin(angle), eye[1] + 0.03, eye[2] + Math.cos(angle)]);
}

function pictureOf(app: App, heading: number): Uint32Array {
  const bytes = new Uint8Array(4 * WIDTH * HEIGHT);
  frameOf(app, heading);
  app.gl.readPixels(0, 0, WIDTH, HEIGHT, app.gl.RGBA, app.gl.UNSIGNED_BYTE, bytes);
  return new Uint32Array(bytes.buffer);
}

/** Compares really drawn pictures, and then times the main thread with the draw calls counted and dropped. */
export function compareApps(stock: App, culled: App, isTimed: boolean): Outcome {
  let [differingPixels, colors] = [0, 0];
  for (let heading = 0; heading < HEADINGS; heading++) {
    const [expected, actual] = [pictureOf(stock, heading), pictureOf(culled, heading)];
    differingPixels += expected.filter((pixel, i) => pixel !== actual[i]).length;
    colors = Math.max(colors, new Set(expected).size);
  }
  const draws = [stock, culled].map((app) => {
    let count = 0;
    app.gl.drawElements = app.gl.drawArrays = () => void count++;
    app.gl.clear = () => {};
    for (let heading = 0; heading < HEADINGS; heading++) frameOf(app, heading);
    return count / HEADINGS;
  });
  const contenders = [stock, culled].map((app) => ({ name: '', frame: (heading: number) => frameOf(app, heading) }));
  // getError waits for the GPU process, so that no frame pays for the commands of the one before.
  const between = (): unknown => [stock.gl.getError(), culled.gl.getError()];
  return { differingPixels, colors, draws, timings: isTimed ? race(contenders, { rounds: 5, between }) : [] };
}

export const createCanvas = (): HTMLCanvasElement =>
  document.body.appendChild(Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT }));

/** Each box's centre and size, and one of five colours. */
export function* placesOf(boxes: Float32Array): Generator<{ centre: number[]; size: number[]; paint: number }> {
  for (let at = 0; at < boxes.length; at += 6) {
    const size = [0, 1, 2].map((axis) => boxes[at + 3 + axis] - boxes[at + axis]);
    yield { centre: size.map((length, axis) => boxes[at + axis] + length / 2), size, paint: (at / 6) % PAINTS.length };
  }
}

export const PAINTS = [
  [0.9, 0.8, 0.7],
  [0.8, 0.5, 0.4],
  [0.5, 0.8, 0.5],
  [0.6, 0.7, 0.9],
  [0.9, 0.7, 0.3],
];
