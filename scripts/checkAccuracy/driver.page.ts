// Draws small tiles of a full-size picture with a real driver, and compares a shader in mediump with itself in highp.

/** A tile is so many pixels wide and high. Its middle 2 by 2 are compared, and the rest are their neighbours. */
export const TILE = 6;

export interface DriverFrame {
  /** By the name that WebGL gives each, without a final `[0]`. */
  uniforms: Record<string, number[]>;
  hasHoles: boolean;
  /** The bottom left pixel of each tile. Tiles of one row follow each other. */
  tiles: [x: number, y: number][];
  /** Six vertices for each tile: the position in pixels, then the varyings, as vec4s. */
  vertices: number[];
}

export interface DriverJob {
  vertex: string;
  mediump: string;
  highp: string;
  size: readonly number[];
  /** How many vec4s a vertex has. */
  attributes: number;
  frames: DriverFrame[];
}

/** By frame, the share of pixels that change by over 3 in 255, and the share that no pixel nearby explains. */
export type DriverResult = { changed: number[]; unexplained: number[] } | { refusal: string };

const TOLERANCE = 3;
let gl: WebGL2RenderingContext;
let textures: WebGLTexture[];

/** Gives the name of the renderer. */
export function start(size: number[], images: { width: number; height: number; data: number[] }[]): string {
  const canvas = Object.assign(document.createElement('canvas'), { width: size[0], height: size[1] });
  gl = canvas.getContext('webgl2', { antialias: false, depth: false }) as WebGL2RenderingContext;
  gl.getExtension('OES_texture_float_linear');
  textures = images.map(({ width, height, data }) => {
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, width, height, 0, gl.RGBA, gl.FLOAT, new Float32Array(data));
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    return texture;
  });
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  return gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
}

/** Whether a shader has crashed the driver. */
export const isLost = (): boolean => gl.isContextLost();

function link(vertex: string, fragment: string): WebGLProgram {
  const program = gl.createProgram();
  for (const [type, text] of [
    [gl.VERTEX_SHADER, vertex],
    [gl.FRAGMENT_SHADER, fragment],
  ] as const) {
    const shader = gl.createShader(type) as WebGLShader;
    gl.shaderSource(shader, text);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(`${gl.getShaderInfoLog(shader)}`);
    gl.attachShader(program, shader);
  }
  for (let i = 0; i < 16; i++) gl.bindAttribLocation(program, i, `a${i}`);
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(`${gl.getProgramInfoLog(program)}`);
  return program;
}

function setUniforms(program: WebGLProgram, uniforms: DriverFrame['uniforms']): void {
  const types = Object.keys(WebGL2RenderingContext.prototype).filter((name) =>
    /^(FLOAT|INT|UNSIGNED_INT|BOOL)(_VEC\d|_MAT\d)?$/.test(name),
  );
  const byName = gl as unknown as Record<string, number & ((...args: unknown[]) => void)>;
  for (let i = 0; i < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); i++) {
    const { name, type } = gl.getActiveUniform(program, i) as WebGLActiveInfo;
    const [location, values] = [gl.getUniformLocation(program, name), uniforms[name.replace(/\[0\]$/, '')]];
    const spelled = types.find((each) => byName[each] === type);
    if (!values || !spelled) continue;
    const size = /\d/.exec(spelled)?.[0] ?? 1;
    if (spelled.includes('MAT')) byName[`uniformMatrix${size}fv`](location, false, values);
    else byName[`uniform${size}${{ F: 'f', U: 'ui' }[spelled[0]] ?? 'i'}v`](location, values);
  }
}

/** Gives each uniform block a buffer with its floats. */
function setBlocks(program: WebGLProgram, uniforms: DriverFrame['uniforms']): void {
  for (let block = 0; block < gl.getProgramParameter(program, gl.ACTIVE_UNIFORM_BLOCKS); block++) {
    const data = new Float32Array(gl.getActiveUniformBlockParameter(program, block, gl.UNIFORM_BLOCK_DATA_SIZE) / 4);
    for (const index of gl.getActiveUniformBlockParameter(program, block, gl.UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES)) {
      const [offset] = gl.getActiveUniforms(program, [index], gl.UNIFORM_OFFSET);
      data.set(uniforms[gl.getActiveUniform(program, index)?.name ?? ''] ?? [], offset / 4);
    }
    gl.uniformBlockBinding(program, block, block);
    gl.bindBufferBase(gl.UNIFORM_BUFFER, block, gl.createBuffer());
    gl.bufferData(gl.UNIFORM_BUFFER, data, gl.STREAM_DRAW);
  }
}

/** By frame and tile, the tile's RGBA bytes. */
function draw({ vertex, attributes, frames, size: [width] }: DriverJob, fragment: string): Uint8Array[][] {
  const program = link(vertex, fragment);
  gl.useProgram(program);
  for (let i = 0; i < 16; i++) {
    gl[i < attributes ? 'enableVertexAttribArray' : 'disableVertexAttribArray'](i);
    if (i < attributes) gl.vertexAttribPointer(i, 4, gl.FLOAT, false, 16 * attributes, 16 * i);
  }
  const row = new Uint8Array(4 * width * TILE);
  const pictures = frames.map(({ uniforms, hasHoles, tiles, vertices }) => {
    setUniforms(program, uniforms);
    setBlocks(program, uniforms);
    gl.bindTexture(gl.TEXTURE_2D, textures[Number(hasHoles)]);
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(vertices), gl.STREAM_DRAW);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.drawArrays(gl.TRIANGLES, 0, 6 * tiles.length);
    if (gl.getError()) throw new Error('the driver refused to draw it');
    return tiles.map(([x, y], i) => {
      if (y !== tiles[i - 1]?.[1]) gl.readPixels(0, y, width, TILE, gl.RGBA, gl.UNSIGNED_BYTE, row);
      const tile = new Uint8Array(4 * TILE * TILE);
      for (let dy = 0; dy < TILE; dy++)
        tile.set(row.subarray(4 * (dy * width + x), 4 * (dy * width + x + TILE)), 4 * dy * TILE);
      return tile;
    });
  });
  gl.deleteProgram(program);
  return pictures;
}

/** Whether a pixel of `seen` is outside what `expected` has within `reach` pixels of it. */
function differs(seen: Uint8Array, expected: Uint8Array, pixel: number, reach: number): boolean {
  return [0, 1, 2, 3].some((channel) => {
    const around: number[] = [];
    for (let dy = -reach; dy <= reach; dy++) {
      for (let dx = -reach; dx <= reach; dx++) around.push(expected[4 * (pixel + dy * TILE + dx) + channel]);
    }
    const value = seen[4 * pixel + channel];
    return value < Math.min(...around) - TOLERANCE || value > Math.max(...around) + TOLERANCE;
  });
}

export function compare(job: DriverJob): DriverResult {
  try {
    const [seen, expected] = [draw(job, job.mediump), draw(job, job.highp)];
    const middle = [2 * TILE + 2, 2 * TILE + 3, 3 * TILE + 2, 3 * TILE + 3];
    const [changed, unexplained] = [0, 2].map((reach) =>
      seen.map((tiles, frame) => {
        const different = tiles.flatMap((tile, i) =>
          middle.filter(
            (pixel) => differs(tile, expected[frame][i], pixel, 0) && differs(tile, expected[frame][i], pixel, reach),
          ),
        );
        return different.length / (middle.length * tiles.length);
      }),
    );
    return { changed, unexplained };
  } catch (error) {
    return { refusal: (error as Error).message };
  }
}
