import type { Gpu } from '../shared/gpu.js';
import type { GpuClasses } from '../shared/gpuClasses.js';
import type { DeviceInfo } from '../shared/report/schema.js';
import type { Clock } from './timing/clock.js';

/** The device is gone, and the run cannot go on. */
export class DeviceLostError extends Error {
  override name = 'DeviceLostError';
}

/** Runs and times kernels through one graphics API. Its methods throw a `KernelError` for a shader that is refused. */
export interface Runner extends Gpu, Clock, Partial<GpuClasses> {
  device: DeviceInfo;
  /** Resolves if the device is ever lost. */
  lost: Promise<DeviceLostError>;
  dispose(): void;
}
