import upng from '@pdf-lib/upng';
import { InputError } from '../../../../codegen/source/errors.js';
import { type CheckResult, checkVerdict } from '../../../shared/check/findings.js';
import { checkHtml, type ImageEncoder } from '../../../shared/check/html.js';
import { type CheckOptions, check } from '../../check/check.js';
import { saveText } from '../../files/saveText.js';
import { checkSuite, saveJunit } from '../../report/junit.js';
import { checkText, withAnnotations } from '../../report/terminal/check.js';
import { checkDestinations, type Destinations } from '../destinations.js';
import { exitCodeOf, screenOf, trySaving } from '../output.js';
import { type ShaderFlags, shaderContextOf } from '../shaderFlags.js';

export type CheckFlags = ShaderFlags & Destinations & Pick<CheckOptions, 'url' | 'seconds' | 'browser' | 'driver'>;

const PAGE_ONLY = ['seconds', 'browser', 'driver'] as const;

// The package is CommonJS with a `default` of its own, which only some loaders unwrap.
const { encode } = (upng as { default?: typeof upng }).default ?? upng;

const asPng: ImageEncoder = (width, height, rgba) =>
  `data:image/png;base64,${Buffer.from(encode([rgba.buffer as ArrayBuffer], width, height, 0)).toString('base64')}`;

function jsonOf(result: CheckResult): string {
  const shaders = result.shaders.map(({ text, pictures, ...shader }) => shader);
  return `${JSON.stringify({ ...result, shaders }, null, 2)}\n`;
}

/** Runs `check`, prints and saves the outcome, and returns the exit code. */
export async function runCheck(files: string[], flags: CheckFlags): Promise<number> {
  const { url, seconds, browser, driver, json, junit, html } = flags;
  const stray = PAGE_ONLY.find((flag) => url === undefined && flags[flag] !== undefined);
  if (stray) throw new InputError(`--${stray} needs --url. Files are checked with no browser.`);
  checkDestinations(flags, files);
  const result = await check({
    ...shaderContextOf(flags),
    files,
    url,
    seconds,
    browser,
    driver,
    pictures: html !== undefined,
  });
  const text = checkText(result, screenOf(process.stdout));
  process.stdout.write(process.env.GITHUB_ACTIONS === 'true' ? withAnnotations(text, result) : text);
  return exitCodeOf(checkVerdict(result), [
    trySaving(json, (path) => saveText(path, jsonOf(result))),
    trySaving(junit, (path) => saveJunit(path, [checkSuite(result)])),
    trySaving(html, (path) => saveText(path, checkHtml(result, asPng))),
  ]);
}
