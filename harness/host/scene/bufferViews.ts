import { printable, shorten } from '../../shared/report/text.js';
import { SCENE_LIMITS } from '../../shared/scene.js';
import type { GltfDocument } from './document.js';

function decodeDataUri(uri: string): { bytes: Uint8Array } | { fault: string } {
  try {
    const text = atob(uri.slice(uri.indexOf(',') + 1));
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return { bytes };
  } catch {
    return { fault: 'it is not valid base64' };
  }
}

/** The bytes of buffer views, unpacked if need be. Each buffer is opened, and each view unpacked, once. */
export class BufferViews {
  private readonly buffers = new Map<number, Uint8Array>();
  private readonly unpacked = new Map<number, Uint8Array>();

  constructor(private readonly document: GltfDocument) {}

  /** @param need What the bytes are wanted for, to open the message if they cannot be had. */
  bytes(at: number, need: string): Uint8Array {
    const document: GltfDocument = this.document;
    const place = `bufferViews[${at}]`;
    const view = document.get('bufferViews', at, need);
    const packed = view.extensions?.EXT_meshopt_compression ?? view.extensions?.KHR_meshopt_compression;
    const { buffer, byteOffset, byteLength } = packed ?? view;
    const stored = this.buffer(buffer, place, need).subarray(byteOffset, byteOffset + byteLength);
    if (!packed) return stored;

    const known = this.unpacked.get(at);
    if (known) return known;
    const { count, byteStride, mode, filter } = packed;
    const refuse = (cause: string): never =>
      document.fail(`${need} needs ${place}, which meshopt has packed, but ${cause}.`);
    if (count * byteStride > SCENE_LIMITS.fileBytes) refuse('it is too large once unpacked');
    const decoder = document.options.meshopt ?? refuse('there is no decoder here');
    const bytes = new Uint8Array(count * byteStride);
    try {
      decoder.decodeGltfBuffer(bytes, count, byteStride, stored, mode, filter);
    } catch {
      refuse('its data is damaged or cut short');
    }
    this.unpacked.set(at, bytes);
    return bytes;
  }

  private buffer(at: number, referrer: string, need: string): Uint8Array {
    const known = this.buffers.get(at);
    if (known) return known;
    const { uri } = this.document.get('buffers', at, referrer);
    const result = this.load(uri);
    if ('fault' in result) {
      const source = uri ? ` (${printable(shorten(uri, 60))})` : '';
      this.document.fail(`${need} needs buffers[${at}]${source}, but ${result.fault}.`);
    }
    this.buffers.set(at, result.bytes);
    return result.bytes;
  }

  private load(uri: string | undefined): { bytes: Uint8Array } | { fault: string } {
    const { binary, options } = this.document;
    if (uri === undefined) return binary ? { bytes: binary } : { fault: 'the file has no binary chunk' };
    if (uri.startsWith('data:')) return decodeDataUri(uri);
    return options.readBuffer?.(uri) ?? { fault: 'other files cannot be opened here: export the scene as one .glb' };
  }
}
