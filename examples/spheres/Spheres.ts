import * as twgl from 'twgl.js';
import { feedInstances } from '../shared/boxes.js';
import type { Camera } from '../shared/camera.js';
import { createProgram, type UseProgram } from '../shared/program.js';
import { Target } from '../shared/Target.js';
import fragment from './sphere.frag';
import vertex from './sphere.vert';

/** Draws spheres with no mesh: `gl_VertexID` walks round each one's bounding polygon, as a triangle fan. */
export class Spheres {
  readonly count: number;
  private readonly program: UseProgram;
  private readonly vertexArray: WebGLVertexArrayObject;
  private readonly tally: Target;

  /** @param spheres Centre, radius and colour: 7 floats each. */
  constructor(
    private readonly gl: WebGL2RenderingContext,
    spheres: Float32Array,
  ) {
    this.count = spheres.length / 7;
    this.program = createProgram(gl, vertex, fragment);
    this.tally = new Target(gl, [{ internalFormat: gl.RGBA8 }]);
    this.vertexArray = gl.createVertexArray();
    gl.bindVertexArray(this.vertexArray);
    const buffer = twgl.createBufferFromTypedArray(gl, spheres);
    feedInstances(gl, 0, buffer, 4, 28, 0);
    feedInstances(gl, 1, buffer, 3, 28, 16);
  }

  /** @param sides 0 casts a ray through every pixel of the screen for each sphere. */
  draw(camera: Camera, sides: number, showPolygons = false): void {
    const { gl } = this;
    twgl.bindFramebufferInfo(gl, null);
    gl.enable(gl.DEPTH_TEST);
    gl.clearColor(0.039, 0.059, 0.11, 1);
    this.cast(camera, { sides, showPolygons, counting: false });
  }

  /** Adds up the fragments by blending, to 255 a pixel. Only for show: it waits for the GPU. */
  countRays(camera: Camera, sides: number): { rays: number; hits: number } {
    const { gl, tally } = this;
    tally.bind(gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE);
    gl.clearColor(0, 0, 0, 0);
    this.cast(camera, { sides, counting: true });
    gl.disable(gl.BLEND);

    const pixels = new Uint8Array(tally.width * tally.height * 4);
    gl.readPixels(0, 0, tally.width, tally.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    const counts = { rays: 0, hits: 0 };
    for (let i = 0; i < pixels.length; i += 4) {
      counts.rays += pixels[i];
      counts.hits += pixels[i + 1];
    }
    return counts;
  }

  private cast(camera: Camera, uniforms: { sides: number; counting: boolean; showPolygons?: boolean }): void {
    const { gl } = this;
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.bindVertexArray(this.vertexArray);
    this.program(camera, uniforms, { viewport: [gl.drawingBufferWidth, gl.drawingBufferHeight] });
    gl.drawArraysInstanced(gl.TRIANGLE_FAN, 0, uniforms.sides || 3, this.count);
  }
}
