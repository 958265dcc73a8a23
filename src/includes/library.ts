import * as generated from '../generated/chunks.js';
import { nearestName } from './nearestName.js';

export const PREFIX = 'cullkit/';

export function allChunks(): Map<string, string> {
  return new Map(Object.entries(generated));
}

/**
 * The chunk that an include names, or nothing if the include is someone else's.
 * @param place Where the include stands, for the error that an unknown name gets.
 */
export function findChunk(target: string, place: string): string | undefined {
  if (!target.startsWith(PREFIX)) return undefined;
  const name = target.slice(PREFIX.length).replace(/^glsl\/|\.glsl$/g, '');
  const chunks = allChunks();
  const chunk = chunks.get(name);
  if (chunk !== undefined) return chunk;
  const suggestion = nearestName(name, [...chunks.keys()]);
  throw new Error(`${place}: cullkit has no chunk ${JSON.stringify(name)}. Did you mean <${PREFIX}${suggestion}>?`);
}
