import { existsSync } from 'node:fs';
import type { Driver } from './choice.js';
import type { BrowserKind } from './find.js';

/** One way to start a browser, and the renderers that count as success. */
export interface Setup {
  args: string[];
  env?: NodeJS.ProcessEnv;
  /** `hardware`, or a pattern that the renderer's name must match. Any renderer will do if left out. */
  expects?: 'hardware' | RegExp;
}

const USE_GPU = ['--enable-gpu', '--ignore-gpu-blocklist'];

const SWIFTSHADER: Setup = { args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'] };
const LLVMPIPE: Setup = {
  args: ['--use-angle=gl-egl', ...USE_GPU],
  env: { LIBGL_ALWAYS_SOFTWARE: '1' },
  expects: /llvmpipe/i,
};

export const WHAT_DRIVER_NEEDS: Record<Driver, string> = {
  swiftshader: 'It needs Chrome or Chromium.',
  llvmpipe: 'It needs Linux and Mesa: apt install chromium libgl1-mesa-dri libegl1 libgles2.',
  firefox: 'On Linux it needs Mesa and a display: apt install firefox-esr xvfb libgl1-mesa-dri libegl1 libgl1.',
};

export function browserKindOf(driver: Driver): BrowserKind {
  return driver === 'firefox' ? 'firefox' : 'chromium';
}

/** The ways to try, in order. With no driver named: the real GPU if there may be one, then SwiftShader. */
export function setupsFor(kind: BrowserKind, driver: Driver | undefined): Setup[] {
  if (kind === 'firefox') return [{ args: [] }];
  if (driver) return [driver === 'llvmpipe' ? LLVMPIPE : SWIFTSHADER];
  const hardware = hardwareBackEnds().map((args): Setup => ({ args: [...args, ...USE_GPU], expects: 'hardware' }));
  return [...hardware, SWIFTSHADER];
}

function hardwareBackEnds(): string[][] {
  if (process.platform !== 'linux') return [[]];
  if (!['/dev/dri', '/dev/nvidia0', '/dev/dxg'].some((device) => existsSync(device))) return [];
  // Chromium's own choice on Linux needs an X display; these two do not.
  const withoutDisplay = [['--use-angle=gl-egl'], ['--use-angle=vulkan']];
  return process.env.DISPLAY ? [[], ...withoutDisplay] : withoutDisplay;
}
