import { existsSync, readFileSync, realpathSync, statSync, unwatchFile, watchFile } from 'node:fs';
import { extname } from 'node:path';
import { describeSkipped, generateTwin } from '../../../../codegen/backends/generate.js';
import { decodeText } from '../../../../codegen/source/decode.js';
import { InputError } from '../../../../codegen/source/errors.js';
import { checkWritable, saveText } from '../../files/saveText.js';
import { EXIT_CODES, printError, printNote } from '../output.js';

export interface GenerateFlags {
  out: string;
  f64?: boolean;
  watch?: boolean;
  check?: boolean;
}

const LANGUAGES: Record<string, 'ts' | 'js'> = { '.ts': 'ts', '.mts': 'ts', '.js': 'js', '.mjs': 'js' };
const POLL_MILLISECONDS = 150;

/** Git may have checked the twin out with other line ends. */
function holds(path: string, code: string): boolean {
  if (!existsSync(path) || !statSync(path).isFile()) return false;
  return decodeText(readFileSync(path)).replaceAll('\r\n', '\n') === code;
}

function generateOnce(file: string, { out, f64, check }: GenerateFlags, onRead?: (path: string) => void): number {
  const { code, functions, skipped } = generateTwin(file, { language: LANGUAGES[extname(out)], f64, onRead });
  for (const entry of skipped) printNote(describeSkipped(entry));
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
    throw new InputError(`${flags.out}: --out must name a module that ends in .ts, .mts, .js or .mjs.`);
  }
  if (!flags.check) checkWritable(flags.out);
  if (existsSync(file) && existsSync(flags.out) && realpathSync(file) === realpathSync(flags.out)) {
    throw new InputError(`${flags.out}: --out would overwrite the input. Name another file.`);
  }
  if (!flags.watch) return generateOnce(file, flags);
  watch(file, flags);
  return EXIT_CODES.pass;
}
