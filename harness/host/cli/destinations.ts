import { existsSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { InputError } from '../../../codegen/source/errors.js';
import { checkWritable } from '../files/saveText.js';

const SOURCE_EXTENSIONS = ['.glsl', '.vert', '.frag', '.gltf', '.glb'];

export interface Destinations {
  json?: string;
  html?: string;
}

/** Finds, before any work is done, an output that could not be saved or that would destroy an input. */
export function checkDestinations({ json, html }: Destinations, inputs: string[]): void {
  if (json !== undefined && html !== undefined && resolve(json) === resolve(html)) {
    throw new InputError(`${json}: --json and --html name the same file. Give each its own.`);
  }
  const outputs = [
    { flag: '--json', path: json, foreign: SOURCE_EXTENSIONS },
    { flag: '--html', path: html, foreign: [...SOURCE_EXTENSIONS, '.json'] },
  ];
  for (const { flag, path, foreign } of outputs) {
    if (path === undefined) continue;
    // With its own argument forgotten, as in `compare --html a.json b.json`, a flag takes the first input.
    const isInput =
      inputs.some((input) => resolve(input) === resolve(path)) || foreign.includes(extname(path).toLowerCase());
    if (isInput && existsSync(path)) {
      throw new InputError(
        `${path}: ${flag} would overwrite this input. Name another file, such as report.${flag.slice(2)}.`,
      );
    }
    checkWritable(path);
  }
}
