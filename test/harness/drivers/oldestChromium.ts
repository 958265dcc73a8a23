import { unpackChromium } from '../../../harness/host/routes/launch/packaged.js';

/** The environment in which the harness and the tests start Chromium 109, on its validating command decoder. */
export async function validatingDecoder(): Promise<Record<string, string>> {
  return {
    CULLKIT_BROWSER: (await unpackChromium('node_modules/chromium-oldest/bin')).path,
    CULLKIT_BROWSER_ARGS: '--use-gl=egl --use-cmd-decoder=validating --ignore-gpu-blocklist',
    LIBGL_ALWAYS_SOFTWARE: '1',
    EGL_PLATFORM: 'surfaceless',
  };
}
