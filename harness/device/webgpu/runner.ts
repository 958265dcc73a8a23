import { CannotRunError, messageOf } from '../../shared/errors.js';
import { isSoftwareRenderer } from '../../shared/renderer.js';
import type { DeviceInfo } from '../../shared/report/schema.js';
import type { Runner } from '../runner.js';
import { Compute } from './compute.js';
import { WebGpuClock } from './webgpuClock.js';
import { WebGpuGpu } from './webgpuGpu.js';

const OPTIONAL_FEATURES: GPUFeatureName[] = ['timestamp-query', 'float32-filterable'];
const OR_WEBGL2 = 'Or leave out --api webgpu, to check WebGL2.';

async function findAdapter(): Promise<GPUAdapter> {
  if (!isSecureContext) {
    throw new CannotRunError(
      `WebGPU needs a secure context, and ${location.origin === 'null' ? location.href.slice(0, 40) : location.origin} ` +
        'is not one. Open the page as localhost (on Android, after adb reverse tcp:PORT tcp:PORT), or through an ' +
        `HTTPS proxy or tunnel to cullkit serve --host 0.0.0.0. ${OR_WEBGL2}`,
    );
  }
  if (!navigator.gpu) {
    throw new CannotRunError(
      'This browser has no WebGPU. Use a current Chrome, Edge or Safari, or turn on dom.webgpu.enabled in ' +
        `Firefox. ${OR_WEBGL2}`,
    );
  }
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (adapter) return adapter;
  throw new CannotRunError(
    'This browser has WebGPU, but no adapter for it: the GPU or its driver is not supported. Turn on hardware ' +
      `acceleration in its settings. Chromium on Linux, or with no GPU, needs --enable-unsafe-webgpu. ${OR_WEBGL2}`,
  );
}

function describe({ info }: GPUAdapter): DeviceInfo {
  // Browsers leave out what they like, and older ones all of it.
  const renderer = [info?.vendor, info?.architecture, info?.description || info?.device].filter(Boolean).join(' ');
  return {
    renderer: renderer || 'An unnamed WebGPU adapter',
    api: 'webgpu',
    software: Boolean(info?.isFallbackAdapter) || isSoftwareRenderer(renderer),
    vendor: info?.vendor || undefined,
    userAgent: navigator.userAgent,
  };
}

/** Rejects with a CannotRunError that says why there is no WebGPU, and what to do. */
export async function openWebGpu(): Promise<Runner> {
  const adapter = await findAdapter();
  const requiredFeatures = OPTIONAL_FEATURES.filter((feature) => adapter.features.has(feature));
  const device = await adapter.requestDevice({ requiredFeatures }).catch((error: unknown) => {
    throw new CannotRunError(`WebGPU gave no device: ${messageOf(error)}\nRestart the browser. ${OR_WEBGL2}`);
  });
  const compute = new Compute(device);
  const gpu = new WebGpuGpu(compute);
  const described = describe(adapter);
  const clock = new WebGpuClock(compute, !described.software);
  return {
    device: described,
    stages: ['compute'],
    lost: compute.lost,
    run: (kernel, batch) => gpu.run(kernel, batch),
    info: () => clock.info(),
    load: (kernel, batch) => clock.load(kernel, batch),
    time: (trials) => clock.time(trials),
    unload: () => clock.unload(),
    dispose: () => device.destroy(),
  };
}
