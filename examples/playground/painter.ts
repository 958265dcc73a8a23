import { DepthRange, frustumPlanes } from 'cullkit';
import type { DepthPyramid, GpuCuller } from 'cullkit/gpu';
import { mat4 } from 'gl-matrix';
import type { Boxes } from '../shared/boxes.js';
import type { Camera } from '../shared/camera.js';
import fullScreen from '../shared/fullScreen.vert';
import { createProgram } from '../shared/program.js';
import boxFragment from './shaders/box.frag';
import boxVertex from './shaders/box.vert';
import frustumVertex from './shaders/frustum.vert';
import groundFragment from './shaders/ground.frag';
import groundVertex from './shaders/ground.vert';
import inkFragment from './shaders/ink.frag';
import linesFragment from './shaders/lines.frag';
import linesVertex from './shaders/lines.vert';
import pictureFragment from './shaders/picture.frag';
import pyramidFragment from './shaders/pyramid.frag';
import rectsVertex from './shaders/rects.vert';

export function planesOf(camera: Camera): Float32Array {
  const planes = new Float32Array(24);
  frustumPlanes(camera.viewProjection, DepthRange.NegativeOneToOne, planes);
  return planes;
}

export type Painter = ReturnType<typeof createPainter>;

/** The playground's draw calls. */
export function createPainter(gl: WebGL2RenderingContext, boxes: Boxes) {
  const box = createProgram(gl, boxVertex, boxFragment);
  const ground = createProgram(gl, groundVertex, groundFragment);
  const frustum = createProgram(gl, frustumVertex, inkFragment);
  const lines = createProgram(gl, linesVertex, linesFragment);
  const rects = createProgram(gl, rectsVertex, inkFragment);
  const picture = createProgram(gl, fullScreen, pictureFragment);
  const depths = createProgram(gl, fullScreen, pyramidFragment);
  gl.clearColor(0.039, 0.059, 0.11, 1);
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);

  function enableOnly(...wanted: GLenum[]): void {
    for (const capability of [gl.DEPTH_TEST, gl.CULL_FACE, gl.BLEND]) {
      gl[wanted.includes(capability) ? 'enable' : 'disable'](capability);
    }
    gl.depthMask(!wanted.includes(gl.BLEND));
  }

  return {
    /** Starts a picture. The ground is lit where `culling` sees it. */
    drawGround(camera: Camera, culling: Camera): void {
      enableOnly(gl.DEPTH_TEST, gl.CULL_FACE);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      ground(camera, { planes: planesOf(culling) });
      gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
    },

    showWindows(showWindows: boolean): void {
      box({ showWindows });
    },

    /** By the culler's results, or else by the verdicts. */
    drawKept(camera: Camera, culler?: GpuCuller): void {
      boxes.bind();
      culler?.bindAttribute(2);
      box(camera, { showCulled: false });
      boxes.draw();
    },

    drawAll(camera: Camera): void {
      box(camera, { showCulled: true });
      boxes.draw();
    },

    drawFrustum(camera: Camera, culling: Camera): void {
      enableOnly(gl.DEPTH_TEST, gl.BLEND);
      const clipToWorld = mat4.invert(mat4.create(), culling.viewProjection);
      const viewport = [gl.drawingBufferWidth, gl.drawingBufferHeight];
      frustum(camera, { clipToWorld, viewport, edges: false, ink: [0.6, 0.8, 1, 0.045] });
      gl.drawElements(gl.TRIANGLES, 36, gl.UNSIGNED_SHORT, 0);
      frustum({ edges: true, ink: [1, 1, 1, 0.9] });
      gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, 12);
    },

    drawLines(camera: Camera, showCulled: boolean): void {
      enableOnly(gl.BLEND);
      if (showCulled) {
        lines(camera, { showCulled, opacity: 0.4 });
        gl.drawArraysInstanced(gl.LINES, 0, 24, boxes.count);
      }
      lines(camera, { showCulled: false, opacity: 0.9 });
      gl.drawArraysInstanced(gl.LINES, 0, 24, boxes.count);
    },

    drawRects(): void {
      enableOnly(gl.BLEND);
      rects({ ink: [1, 0.72, 0.28, 0.55] });
      gl.drawArraysInstanced(gl.LINE_LOOP, 0, 4, boxes.count);
    },

    drawPicture(texture: WebGLTexture, isTopRowFirst = false): void {
      enableOnly();
      picture({ picture: texture, isTopRowFirst });
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    },

    drawPyramid(camera: Camera, pyramid: DepthPyramid, level: number): void {
      enableOnly();
      depths(camera, { pyramid: pyramid.texture, level });
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    },
  };
}
