import { resolve } from 'node:path';
import type { Plugin, ResolvedConfig } from 'vite';
import { describeWarning, generateTwin } from '../codegen/backends/generate.js';
import { shaderBounds } from '../codegen/backends/outputBounds/index.js';
import { InputError } from '../codegen/source/errors.js';
import type { ReadOptions } from '../codegen/source/shaderContext.js';
import { resolveFile } from './includes/files.js';
import { contextOf, inPluginTerms, type PluginOptions } from './vite/options.js';
import { writeTwinTypes } from './vite/types.js';

export type { PluginOptions };

interface ShaderImport {
  path: string;
  /** Without what Vite adds to it. */
  query: string;
  flags: URLSearchParams;
}

/** With `?raw` or `?url` the import keeps Vite's own meaning. */
function shaderImport(id: string): ShaderImport | undefined {
  const [, path, written = ''] = /^([^\0?]+)(?:\?(.*))?$/.exec(id) ?? [];
  const flags = new URLSearchParams(written);
  const isShader =
    /\.(glsl|vert|frag|wgsl)$/.test(path) || ((flags.has('twin') || flags.has('bounds')) && /\.[vf]sh?$/.test(path));
  if (!isShader || flags.has('raw') || flags.has('url')) return undefined;
  const query = written.split('&').filter((part) => !/^(import|t=\d+)$/.test(part));
  return { path, query: query.join('&'), flags };
}

/**
 * Makes an imported `.glsl`, `.vert`, `.frag` or `.wgsl` file a string, with its includes resolved. With `?twin` the
 * import is the shader's twin instead, and with `?bounds` the bounds on its outputs. The dev server updates each when
 * any of its files changes.
 */
export default function cullkit(options: PluginOptions = {}): Plugin {
  let config: ResolvedConfig;
  // Vite records what a module depends on only if it loads. These are the files of shaders that did not.
  const filesOfFailed = new Map<string, Set<string>>();

  function twinModule(
    { path, query, flags }: ShaderImport,
    context: ReadOptions,
    warn: (text: string) => void,
  ): string {
    const twinOptions = { ...context, simd: flags.has('simd'), f64: flags.has('f64') };
    const { code, warnings } = generateTwin(path, { ...twinOptions, language: 'js' });
    for (const warning of warnings) warn(describeWarning(warning));
    if (options.types) {
      writeTwinTypes(resolve(config.root, options.types), path, query, generateTwin(path, twinOptions).code);
    }
    return code;
  }

  function dataModule({ path, flags }: ShaderImport, context: ReadOptions): string {
    const only = flags.get('bounds') ? flags.get('bounds')?.split(',') : undefined;
    const data = flags.has('bounds')
      ? shaderBounds(path, { ...context, only }).bounds
      : resolveFile(path, config.root, context);
    return `export default ${JSON.stringify(data)};\n`;
  }

  return {
    name: 'cullkit',
    enforce: 'pre',
    configResolved(resolved) {
      config = resolved;
    },
    configureServer({ watcher, ws }) {
      watcher.on('all', (_, path) => {
        if ([...filesOfFailed.values()].some((files) => files.has(resolve(path)))) ws.send({ type: 'full-reload' });
      });
    },
    load(id) {
      // A build would refuse a file that is not UTF-8 before `transform` read it. The dev server does not,
      // and must do its own loading, which is where it checks that it may serve the file.
      return config.command === 'build' && shaderImport(id) ? '' : undefined;
    },
    transform(_, id) {
      const shader = shaderImport(id);
      if (!shader) return undefined;
      const { path, flags } = shader;
      const files = new Set<string>();
      const onRead = (file: string): void => {
        if (resolve(file) !== resolve(path)) files.add(resolve(file));
      };
      filesOfFailed.set(id, files);
      try {
        const context = { ...contextOf(options, flags, config.root), onRead };
        const code = flags.has('twin')
          ? twinModule(shader, context, (text) => this.warn(text))
          : dataModule(shader, context);
        filesOfFailed.delete(id);
        return { code, map: { mappings: '' } };
      } catch (error) {
        throw error instanceof InputError ? new Error(inPluginTerms(error.message)) : error;
      } finally {
        for (const file of files) this.addWatchFile(file);
      }
    },
  };
}
