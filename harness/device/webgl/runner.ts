import type { Runner } from '../runner.js';
import { ContextLostError, FeedbackContext } from './context.js';
import { GpuClock } from './gpuClock.js';
import { WebGlClasses } from './webglClasses.js';
import { WebGlGpu } from './webglGpu.js';

/** Throws a CannotRunError if the browser has no WebGL2. */
export function openWebGl(): Runner {
  const context = new FeedbackContext();
  const gpu = new WebGlGpu(context);
  const clock = new GpuClock(context);
  const classes = new WebGlClasses(context, gpu);
  return {
    stages: gpu.stages,
    device: context.describe(),
    lost: new Promise((resolve) => {
      context.gl.canvas.addEventListener('webglcontextlost', () => resolve(new ContextLostError()));
    }),
    run: (kernel, batch, stage) => gpu.run(kernel, batch, stage),
    buildPyramid: (picture) => classes.buildPyramid(picture),
    cull: (frame) => classes.cull(frame),
    info: () => clock.info(),
    load: (kernel, batch) => clock.load(kernel, batch),
    time: (trials) => clock.time(trials),
    unload: () => clock.unload(),
    dispose: () => context.dispose(),
  };
}
