/** The unit in which a WebAssembly memory is sized. */
export const PAGE = 65536;

const compiled = /* @__PURE__ */ new Map<string, { module: WebAssembly.Module } | { refusal: unknown }>();

/** Tries only once, as each try is a policy violation where WebAssembly is forbidden. */
function compile(base64: string): WebAssembly.Module {
  let result = compiled.get(base64);
  try {
    result ??= { module: new WebAssembly.Module(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))) };
  } catch (refusal) {
    result = { refusal };
  }
  compiled.set(base64, result);
  if ('refusal' in result) throw result.refusal;
  return result.module;
}

/**
 * Starts embedded kernels on a memory of their own. Throws where WebAssembly or its SIMD is missing or forbidden.
 * @param mostBytes How far the memory may grow.
 */
export function instantiate<Exports>(
  base64: string,
  bytes: number,
  mostBytes = bytes,
): { kernels: Exports; memory: WebAssembly.Memory } {
  const module = compile(base64);
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE), maximum: Math.ceil(mostBytes / PAGE) });
  return { kernels: new WebAssembly.Instance(module, { env: { memory } }).exports as Exports, memory };
}
