import { resolve } from 'node:path';
import type { Plugin, ResolvedConfig } from 'vite';
import { resolveFile } from './includes/files.js';

const SHADER = /^([^\0?]+\.(?:glsl|vert|frag))(?:\?(.*))?$/;

/** The file behind an import of a shader. With `?raw` or `?url` the import keeps Vite's own meaning. */
function shaderPath(id: string): string | undefined {
  const [, path, query] = SHADER.exec(id) ?? [];
  const flags = new URLSearchParams(query);
  return flags.has('raw') || flags.has('url') ? undefined : path;
}

/**
 * Makes an imported `.glsl`, `.vert` or `.frag` file a string, with `#include <cullkit/name>` and
 * `#include "./file.glsl"` resolved. The dev server reloads when any of those files changes.
 */
export default function cullkit(): Plugin {
  let config: ResolvedConfig;
  // Vite records what a module depends on only if it loads. These are the includes of shaders that did not.
  const includesOfFailed = new Map<string, string[]>();
  return {
    name: 'cullkit',
    enforce: 'pre',
    configResolved(resolved) {
      config = resolved;
    },
    configureServer({ watcher, ws }) {
      watcher.on('all', (_, path) => {
        if ([...includesOfFailed.values()].flat().includes(resolve(path))) ws.send({ type: 'full-reload' });
      });
    },
    load(id) {
      // A build would refuse a file that is not UTF-8 before `transform` read it. The dev server does not,
      // and must do its own loading, which is where it checks that it may serve the file.
      return config.command === 'build' && shaderPath(id) ? '' : undefined;
    },
    transform(_, id) {
      const path = shaderPath(id);
      if (!path) return undefined;
      const includes: string[] = [];
      includesOfFailed.set(path, includes);
      const text = resolveFile(path, config.root, (included) => {
        includes.push(included);
        this.addWatchFile(included);
      });
      includesOfFailed.delete(path);
      return { code: `export default ${JSON.stringify(text)};\n`, map: { mappings: '' } };
    },
  };
}
