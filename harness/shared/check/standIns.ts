import type { TextureRead } from '../../../codegen/backends/bounds/interpreter.js';
import { wrapIndex } from '../../../codegen/backends/runtime/lookups.js';
import { levelSize } from '../../../codegen/backends/runtime/textures.js';
import type { RecordedTexture } from '../recording.js';

type Image = NonNullable<RecordedTexture['copy']>;

/** A small image that stands for a texture of any size and kind. It shows where a lookup reads, and on every level. */
export type StandIn = Pick<RecordedTexture, 'width' | 'height' | 'depth' | 'wrap' | 'filter' | 'hasMipmaps'> & {
  image: Image;
  /** What a texel of 0 and a texel of 1 stand for. */
  range: readonly [number, number];
};

const SIDE = 64;

/** Smooth waves of colour that repeat with no seam. With `holes`, they fade to transparent black in places. */
function waves(holes: boolean): Image {
  const wave = (turns: number): number => Math.sin(2 * Math.PI * turns);
  const data = Array.from({ length: SIDE * SIDE }, (_, i) => {
    const [u, v] = [(i % SIDE) / SIDE, Math.floor(i / SIDE) / SIDE];
    const alpha = holes ? Math.min(Math.max(0.7 + 1.5 * wave(u) * wave(v), 0), 1) : 1;
    const colour = [wave(2 * u + v), wave(u - 2 * v + 0.3), wave(u + v + 0.6)].map((value) => 0.5 + 0.4 * value);
    return [...colour, 1].map((value) => Math.round(255 * alpha * value) / 255);
  });
  return { width: SIDE, height: SIDE, data: data.flat() };
}

const images: Image[] = [];

export function wavesImage(holes: boolean): Image {
  images[Number(holes)] ??= waves(holes);
  return images[Number(holes)];
}

function filtered(
  { image: { width, height, data }, wrap, filter }: StandIn,
  u: number,
  v: number,
  channel: number,
): number {
  const x = filter === 'linear' ? u * width - 0.5 : Math.floor(u * width);
  const y = filter === 'linear' ? v * height - 0.5 : Math.floor(v * height);
  // A GPU reads some texel, whatever the coordinate is.
  if (!(Math.abs(x) + Math.abs(y) < 2 ** 50)) return data[channel];
  const [column, row] = [Math.floor(x), Math.floor(y)];
  const [left, right] = [wrapIndex(column, width, wrap), wrapIndex(column + 1, width, wrap)];
  const along = (start: number): number => {
    const first = data[4 * (start + left) + channel];
    return first + (x - column) * (data[4 * (start + right) + channel] - first);
  };
  const below = along(width * wrapIndex(row, height, wrap));
  return below + (y - row) * (along(width * wrapIndex(row + 1, height, wrap)) - below);
}

export function readStandIn(node: TextureRead, texture: StandIn, [x, y]: number[]): number {
  const { width, height, depth, hasMipmaps, range } = texture;
  if (node.kind === 'textureSize')
    return node.axis === 3 ? Number(hasMipmaps) : levelSize([width, height, depth][node.axis], x);
  const [u, v] = node.kind === 'texel' ? [(x + 0.5) / width, (y + 0.5) / height] : [x, y];
  const value = range[0] + (range[1] - range[0]) * filtered(texture, u, v, node.channel);
  return node.type === 'float' ? Math.fround(value) : Math.round(value);
}
