import * as twgl from 'twgl.js';

type Gl = WebGL2RenderingContext;

export interface ContextOptions {
  /** Extensions to hide, as a device that lacks them would. */
  without?: string[];
  size?: number[];
}

export const NO_FLOAT_TARGET = ['EXT_color_buffer_float'];

const contexts = new Map<string, Gl>();

export function createContext({ without = [], size = [100, 100] }: ContextOptions = {}): Gl {
  const canvas = Object.assign(document.createElement('canvas'), { width: size[0], height: size[1] });
  const gl = canvas.getContext('webgl2', { antialias: false }) as Gl;
  const getExtension = gl.getExtension.bind(gl);
  return Object.assign(gl, { getExtension: (name: string) => (without.includes(name) ? null : getExtension(name)) });
}

/** Runs `work` on a context shared with earlier tests, since they are slow to make, and fails on any WebGL error. */
export async function withContext<T>(options: ContextOptions, work: (gl: Gl) => T): Promise<Awaited<T>> {
  const key = JSON.stringify([options.without ?? [], options.size]);
  const gl = contexts.get(key) ?? createContext(options);
  contexts.set(key, gl);
  const result = await work(gl);
  checkNoError(gl);
  return result;
}

export function checkNoError(gl: Gl): void {
  const error = gl.getError();
  if (error) throw new Error(`WebGL error 0x${error.toString(16)}`);
}

/** Keeps the default filters, with which it is incomplete, as a host may leave it. */
export function floatTexture(gl: Gl, width: number, height: number, depths: ArrayLike<number>): WebGLTexture {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.R32F, width, height, 0, gl.RED, gl.FLOAT, Float32Array.from(depths));
  return texture;
}

export function compile(gl: Gl, vertex: string, fragment = 'void main() {}', captured?: string[]): WebGLProgram {
  const sources = [vertex, fragment].map((source) => `#version 300 es\nprecision highp float;\n${source}`);
  const errorCallback = (message: string) => console.error(message);
  return twgl.createProgramFromSources(gl, sources, { transformFeedbackVaryings: captured, errorCallback });
}

export async function messageOf(work: () => unknown): Promise<string> {
  try {
    await work();
    return 'no error';
  } catch (error) {
    return (error as Error).message;
  }
}
