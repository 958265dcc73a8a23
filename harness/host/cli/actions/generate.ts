import { existsSync, readFileSync, realpathSync, statSync, unwatchFile, watchFile } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { parse as parseJson } from 'jsonc-parser';
import {
  describeSkipped,
  describeWarning,
  type GeneratedTwin,
  generateTwin,
  generateWgsl,
} from '../../../../codegen/backends/generate.js';
import { decodeText } from '../../../../codegen/source/decode.js';
import { InputError } from '../../../../codegen/source/errors.js';
import { shortPath } from '../../../../codegen/source/files.js';
import { checkWritable, saveText } from '../../files/saveText.js';
import { EXIT_CODES, printError, printNote } from '../output.js';
import { type ShaderFlags, shaderContextOf } from '../shaderFlags.js';

export interface GenerateFlags extends ShaderFlags {
  out: string;
  f64?: boolean;
  simd?: boolean;
  watch?: boolean;
  check?: boolean;
}

const LANGUAGES: Record<string, 'ts' | 'js' | 'wgsl'> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.js': 'js',
  '.mjs': 'js',
  '.wgsl': 'wgsl',
};
const POLL_MILLISECONDS = 150;

/** Git may have checked the twin out with other line ends. */
function holds(path: string, code: string): boolean {
  if (!existsSync(path) || !statSync(path).isFile()) return false;
  return decodeText(readFileSync(path)).replaceAll('\r\n', '\n') === code;
}

/** The nearest package.json, if it makes Node take a `.js` file for CommonJS. */
function commonJsManifest(path: string): string | undefined {
  for (let folder = resolve(path); folder !== dirname(folder); ) {
    folder = dirname(folder);
    const manifest = join(folder, 'package.json');
    if (!existsSync(manifest) || !statSync(manifest).isFile()) continue;
    return parseJson(decodeText(readFileSync(manifest)))?.type === 'module' ? undefined : shortPath(manifest);
  }
  return undefined;
}

function warnOfCommonJs(out: string): void {
  const manifest = extname(out) === '.js' && commonJsManifest(out);
  if (!manifest) return;
  printNote(
    `${out} is an ES module, but ${manifest} does not say "type": "module", so Node takes it for CommonJS. ` +
      `To import it in Node, use --out ${out.replace(/js$/, 'mjs')}. A bundler takes either.`,
  );
}

function translate(file: string, flags: GenerateFlags, onRead?: (path: string) => void): GeneratedTwin {
  const { out, f64, simd } = flags;
  const language = LANGUAGES[extname(out)];
  const options = { ...shaderContextOf(flags), onRead };
  const result =
    language === 'wgsl' ? generateWgsl(file, options) : generateTwin(file, { ...options, language, f64, simd });
  for (const entry of result.skipped) printNote(describeSkipped(entry, language === 'wgsl' ? 'WGSL' : 'twin'));
  for (const warning of result.warnings) printNote(describeWarning(warning));
  return result;
}

function generateOnce(file: string, flags: GenerateFlags, onRead?: (path: string) => void): number {
  const { out, check } = flags;
  const { code, functions } = translate(file, flags, onRead);
  const isCurrent = holds(out, code);
  if (check && !isCurrent) {
    printNote(`${out} is missing or out of date with ${file}. Run the same command without --check.`);
    return EXIT_CODES.fail;
  }
  // An unchanged twin is left alone, so that a dev server does not reload for nothing.
  if (!isCurrent) saveText(out, code);
  const names = functions.length > 12 ? `${functions.length} functions` : functions.join(', ');
  console.log(isCurrent ? `${out} is up to date: ${names}` : `Wrote ${out}: ${names}`);
  return EXIT_CODES.pass;
}

/** Polls, which also follows an editor that saves by renaming, and an include that does not exist yet. */
function watch(file: string, flags: GenerateFlags): void {
  const watched = new Set<string>();
  function rebuild(): void {
    const unused = new Set(watched);
    try {
      generateOnce(file, flags, (path) => {
        if (!watched.has(path)) watchFile(path, { interval: POLL_MILLISECONDS }, onChange);
        watched.add(path);
        unused.delete(path);
      });
    } catch (error) {
      printError(error);
      return;
    }
    for (const path of unused) {
      unwatchFile(path);
      watched.delete(path);
    }
  }
  function onChange(now: { mtimeMs: number }, before: { mtimeMs: number }): void {
    // A file that is missing from the start is announced once, with nothing changed.
    if (now.mtimeMs !== 0 || before.mtimeMs !== 0) rebuild();
  }
  rebuild();
  printNote(`Watching ${file}. Press Ctrl-C to stop.`);
}

/** Returns the exit code. */
export function generate(file: string, flags: GenerateFlags): number {
  if (!LANGUAGES[extname(flags.out)] || /\.d\.m?ts$/.test(flags.out)) {
    throw new InputError(`${flags.out}: --out must name a module that ends in .ts, .mts, .js, .mjs or .wgsl.`);
  }
  if (extname(flags.out) === '.wgsl' && (flags.f64 || flags.simd)) {
    throw new InputError(`${flags.out}: ${flags.f64 ? '--f64' : '--simd'} is for twins, and does not apply to WGSL.`);
  }
  if (!flags.check) checkWritable(flags.out);
  if (existsSync(file) && existsSync(flags.out) && realpathSync(file) === realpathSync(flags.out)) {
    throw new InputError(`${flags.out}: --out would overwrite the input. Name another file.`);
  }
  const exitCode = flags.watch ? EXIT_CODES.pass : generateOnce(file, flags);
  if (!flags.check) warnOfCommonJs(flags.out);
  if (flags.watch) watch(file, flags);
  return exitCode;
}
