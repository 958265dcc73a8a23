import { hasOwn } from '../stock.js';

/** Changes to the user's objects that must not outlast some part of a render. */
export class Edits {
  /** Object, key and old value for each edit. */
  readonly #log: unknown[] = [];

  /** Replaces a property that the object has as its own. */
  set<Target, Key extends keyof Target>(object: Target, key: Key, value: Target[Key]): void {
    this.#log.push(object, key, object[key]);
    object[key] = value;
  }

  /** Replaces a method, which may be inherited. */
  override<Target extends object, Key extends keyof Target>(object: Target, key: Key, method: Target[Key]): void {
    this.onUndo(override(object, key, method));
  }

  onUndo(undo: () => void): void {
    this.#log.push(undefined, undefined, undo);
  }

  /** Takes the edits back, the latest first. */
  undo(): void {
    const log = this.#log;
    while (log.length > 0) {
      const value = log.pop();
      const key = log.pop() as string;
      const object = log.pop() as Record<string, unknown> | undefined;
      if (object) object[key] = value;
      else (value as () => void)();
    }
  }
}

/** Returns a function that restores the method, unless other code has replaced it since. */
export function override<Target extends object, Key extends keyof Target>(
  object: Target,
  key: Key,
  method: Target[Key],
): () => void {
  const wasOwn = hasOwn(object, key);
  const original = object[key];
  object[key] = method;
  return () => {
    if (object[key] !== method) return;
    if (wasOwn) object[key] = original;
    else delete object[key];
  };
}
