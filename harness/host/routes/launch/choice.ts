import type { Api } from '../../../shared/report/schema.js';

export const DRIVERS = ['swiftshader', 'llvmpipe', 'firefox'] as const;
export type Driver = (typeof DRIVERS)[number];

export interface BrowserChoice {
  /** A browser's path or command, or `packaged` for `@sparticuz/chromium`. CULLKIT_BROWSER, if left out. */
  browser?: string;
  /** A software driver. If left out, the real GPU when there is one, else SwiftShader. */
  driver?: Driver;
  /** More arguments for the browser, after those in CULLKIT_BROWSER_ARGS. */
  browserArgs?: string[];
  /** `webgpu` turns WebGPU on where the browser would keep it off. */
  api?: Api;
  signal?: AbortSignal;
}
