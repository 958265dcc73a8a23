/** `Object.hasOwn` is newer than the oldest browsers that we run on. */
export const hasOwn = (object: object, key: PropertyKey): boolean => !!Object.getOwnPropertyDescriptor(object, key);

const stockMethods = /* @__PURE__ */ new WeakMap<object, Map<string, unknown>>();

/**
 * three.js's own version of a method: that of the last prototype to have one. It is found from the object, not from
 * an import, as older builds of `three/webgpu` have their own copy of every class.
 */
export function stockMethod(object: object, name: string): unknown {
  const prototype = Object.getPrototypeOf(object);
  let methods = stockMethods.get(prototype);
  if (!methods) {
    methods = new Map();
    stockMethods.set(prototype, methods);
  }
  if (!methods.has(name)) {
    methods.set(name, undefined);
    for (let at = prototype; at; at = Object.getPrototypeOf(at)) if (hasOwn(at, name)) methods.set(name, at[name]);
  }
  return methods.get(name);
}

/** Whether the user, or a subclass, has replaced a method. */
export function usesOwn(object: object, name: string): boolean {
  return (object as Record<string, unknown>)[name] !== stockMethod(object, name);
}

export function hasRenderHooks(object: object): boolean {
  return usesOwn(object, 'onBeforeRender') || usesOwn(object, 'onAfterRender');
}

export function hasShadowHooks(object: object): boolean {
  return usesOwn(object, 'onBeforeShadow') || usesOwn(object, 'onAfterShadow');
}
