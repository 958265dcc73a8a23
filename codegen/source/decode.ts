function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // GLSL and JSON start in ASCII, so with no mark UTF-16 still shows by its zero bytes.
  if (bytes.length > 1 && bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le';
  if (bytes.length > 1 && bytes[0] === 0 && bytes[1] !== 0) return 'utf-16be';
  return 'utf-8';
}

// Latin-1 has control characters in place of these.
const WINDOWS_1252_FROM_0X80 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const UTF8_SEQUENCE_OR_CONTROL =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\x9f]/g;

/** Windows-1252, in which UTF-8 still counts as such: a file may have been through editors of both kinds. */
function decodeMixed(bytes: Uint8Array): string {
  const oneForEachByte = new TextDecoder('utf-16le').decode(new Uint16Array(bytes));
  return oneForEachByte.replace(UTF8_SEQUENCE_OR_CONTROL, (found, offset: number) =>
    found.length === 1
      ? WINDOWS_1252_FROM_0X80[bytes[offset] - 0x80]
      : new TextDecoder().decode(bytes.subarray(offset, offset + found.length)),
  );
}

/** The text of a file in UTF-8, UTF-16 or Latin-1 (Windows-1252), without its byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: encoding === 'utf-8' }).decode(bytes);
  } catch {
    return decodeMixed(bytes);
  }
}
