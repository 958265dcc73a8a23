import * as twgl from 'twgl.js';
import { Boxes } from '../shared/boxes.js';
import type { Camera } from '../shared/camera.js';
import fullScreen from '../shared/fullScreen.vert';
import { createProgram, type UseProgram } from '../shared/program.js';
import { Target } from '../shared/Target.js';
import masksFragment from './masks.frag';
import rangesFragment from './ranges.frag';
import shadeFragment from './shade.frag';
import shadeVertex from './shade.vert';

const TILE_SIZE = 16;

/** Draws boxes lit by many point lights. The three steps of a frame all stay on the GPU. */
export class TiledLighting {
  private readonly findRanges: UseProgram;
  private readonly markTiles: UseProgram;
  private readonly shade: UseProgram;
  private readonly boxes: Boxes;
  private readonly lights: WebGLTexture;
  private readonly ranges: Target;
  private readonly masks: Target;
  private readonly texelsPerTile: number;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    minMax: Float32Array,
    private readonly lightCount: number,
  ) {
    this.findRanges = createProgram(gl, fullScreen, rangesFragment);
    this.markTiles = createProgram(gl, fullScreen, masksFragment);
    this.shade = createProgram(gl, shadeVertex, shadeFragment);
    this.boxes = new Boxes(gl);
    this.boxes.set(minMax);
    this.lights = twgl.createTexture(gl, { minMag: gl.NEAREST, width: 1, height: 1 });
    this.ranges = new Target(gl, [{ internalFormat: gl.RGBA32I, minMag: gl.NEAREST }]);
    this.masks = new Target(gl, [{ internalFormat: gl.RGBA32UI, minMag: gl.NEAREST }]);
    this.texelsPerTile = Math.ceil(lightCount / 128);
  }

  /**
   * @param lights The centre and radius of every light, then the colour of every light: 4 floats each.
   * @param heat The share of the screen that shows the heat map.
   * @param culling False puts every light in every tile.
   */
  draw(camera: Camera, lights: Float32Array, { heat = 0, culling = true } = {}): void {
    const { gl, ranges, masks, lightCount, texelsPerTile } = this;
    const viewport = [gl.drawingBufferWidth, gl.drawingBufferHeight];
    const [columns, rows] = viewport.map((pixels) => Math.ceil(pixels / TILE_SIZE));
    gl.bindTexture(gl.TEXTURE_2D, this.lights);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, lightCount, 2, 0, gl.RGBA, gl.FLOAT, lights);
    const uniforms = { ...camera, lights: this.lights, viewport, tileSize: TILE_SIZE, texelsPerTile, heat };

    ranges.bind(lightCount, 1);
    this.findRanges(uniforms);
    if (culling) gl.drawArrays(gl.TRIANGLES, 0, 3);
    else gl.clearBufferiv(gl.COLOR, 0, [0, 0, columns, rows]);

    masks.bind(columns * texelsPerTile, rows);
    this.markTiles(uniforms, { ranges: ranges.textures[0] });
    gl.drawArrays(gl.TRIANGLES, 0, 3);

    twgl.bindFramebufferInfo(gl, null);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.CULL_FACE);
    gl.clearColor(0.039, 0.059, 0.11, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.shade(uniforms, { masks: masks.textures[0] });
    this.boxes.draw();
  }

  /** How many lights each tile had in the last frame. Only for show: it waits for the GPU. */
  countLights(): number[] {
    const { gl, masks, texelsPerTile } = this;
    const words = new Uint32Array(masks.width * masks.height * 4);
    masks.bind();
    gl.readPixels(0, 0, masks.width, masks.height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, words);
    twgl.bindFramebufferInfo(gl, null);
    const counts = Array<number>(words.length / 4 / texelsPerTile).fill(0);
    words.forEach((word, i) => {
      for (let bits = word; bits; bits &= bits - 1) counts[Math.floor(i / 4 / texelsPerTile)]++;
    });
    return counts;
  }
}
