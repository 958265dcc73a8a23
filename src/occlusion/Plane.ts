import type { Part } from './Part.js';

const { abs } = Math;

/** When a determinant has cancelled to this, too few digits are left to tell the plane. */
const TOO_THIN = 2 ** -26;

/** The plane through three vertices of a part, on which a value that is linear in space is a x + b y + c on the screen. */
export class Plane {
  a = 0.5;
  b = 0.5;
  c = 0.5;
  /** The value at the three vertices, for `solve`. It starts as their z, whose solution is the depth. */
  readonly values = new Float64Array(3);
  /** x, y and w of the first vertex, and of the steps to the other two. */
  private readonly frame = new Float64Array(9);
  private scale = 0.5;

  /** Returns false if the vertices are too near to edge-on, or do not have the part's winding. Then a, b and c are 0. */
  set({ raster: { clip }, winding }: Part, p: number, q: number, r: number): boolean {
    const { frame: f, values } = this;
    for (let i = 0; i < 3; i++) {
      const component = i === 2 ? 3 : i;
      f[i] = clip[4 * p + component];
      f[3 + i] = clip[4 * q + component] - f[i];
      f[6 + i] = clip[4 * r + component] - f[i];
    }
    values[0] = clip[4 * p + 2];
    values[1] = clip[4 * q + 2];
    values[2] = clip[4 * r + 2];
    const determinant =
      f[0] * (f[4] * f[8] - f[5] * f[7]) + f[1] * (f[5] * f[6] - f[3] * f[8]) + f[2] * (f[3] * f[7] - f[4] * f[6]);
    const terms =
      abs(f[0]) * (abs(f[4] * f[8]) + abs(f[5] * f[7])) +
      abs(f[1]) * (abs(f[5] * f[6]) + abs(f[3] * f[8])) +
      abs(f[2]) * (abs(f[3] * f[7]) + abs(f[4] * f[6]));
    const isKnown = winding * determinant > TOO_THIN * terms;
    this.scale = isKnown ? 1 / determinant : 0;
    this.solve();
    return isKnown;
  }

  /** Cramer's rule, for the a, b and c with value = a x + b y + c w at all three vertices. */
  solve(): void {
    const { frame: f, values, scale } = this;
    const toQ = values[1] - values[0];
    const toR = values[2] - values[0];
    const byX = toQ * f[6] - f[3] * toR;
    const byY = toQ * f[7] - f[4] * toR;
    const byW = toQ * f[8] - f[5] * toR;
    this.a = (values[0] * (f[4] * f[8] - f[5] * f[7]) - f[1] * byW + f[2] * byY) * scale;
    this.b = (values[0] * (f[5] * f[6] - f[3] * f[8]) + f[0] * byW - f[2] * byX) * scale;
    this.c = (values[0] * (f[3] * f[7] - f[4] * f[6]) - f[0] * byY + f[1] * byX) * scale;
  }
}
