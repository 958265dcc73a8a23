import { reduceDepth, type Texture } from '../../../src/generated/f64.js';
import { type DepthPicture, paint } from '../../shared/gpuClasses.js';

/** As `buildDepthPyramid`, but by the 64-bit twin: calling the published one here would spoil its timing. */
export function cpuPyramid(picture: DepthPicture): Texture {
  let { width, height } = picture;
  const levels = [paint(picture)];
  while (width > 1 || height > 1) {
    const source = { width, height, levels: levels.slice(-1) };
    const columns = width >> 1 || 1;
    [width, height] = [columns, height >> 1 || 1];
    const texelAt = (i: number): number =>
      reduceDepth(source, [i % columns, Math.floor(i / columns)], picture.depthRange);
    levels.push(Float32Array.from({ length: width * height }, (_, i) => texelAt(i)));
  }
  return { width: picture.width, height: picture.height, levels };
}
