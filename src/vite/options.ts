import { resolve } from 'node:path';
import { InputError } from '../../codegen/source/errors.js';
import { type Host, parseDefinition, type ShaderContext } from '../../codegen/source/shaderContext.js';

/** Paths are from Vite's root. */
export interface PluginOptions extends ShaderContext {
  /** A folder in which to keep the types of each `?twin` that is imported. TypeScript must include it. */
  types?: string;
}

/** The plugin's options, and over them those of one import, as in `?twin&host=three&define=WAVES=4`. */
export function contextOf(options: PluginOptions, query: URLSearchParams, root: string): ShaderContext {
  const defines = { ...options.defines };
  for (const text of query.getAll('define')) {
    const definition = parseDefinition(text);
    if (!definition) throw new InputError(`define=${text}: it must be define=NAME or define=NAME=VALUE.`);
    defines[definition.name] = definition.value;
  }
  return {
    defines,
    host: (query.get('host') as Host | null) ?? options.host,
    includePaths: options.includePaths?.map((folder) => resolve(root, folder)),
  };
}

/** The compiler's errors name the command line's flags. */
export function inPluginTerms(message: string): string {
  return message
    .replace(/add --host (\w+) --define (\w+)/g, "give the plugin { host: '$1', defines: { $2: '' } }")
    .replace(/add --host (\w+)/g, "give the plugin { host: '$1' }")
    .replace(/add --define (\w+)=value/g, 'give the plugin { defines: { $1: value } }')
    .replaceAll('add --include-path', 'give the plugin includePaths');
}
