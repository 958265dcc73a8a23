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

/** A method that is declared in a class has its name and no prototype. One that is assigned to a prototype has not. */
export function isDeclared(method: unknown, name: string): boolean {
  return typeof method === 'function' && method.name === name && !method.prototype;
}

/** As `stockMethod`, but gives nothing if the user has patched three.js's own class. */
export function declaredMethod(object: object, name: string): unknown {
  const method = stockMethod(object, name);
  return isDeclared(method, name) ? method : undefined;
}

export const isStockMethod = (object: object, name: string): boolean =>
  Reflect.get(object, name) === declaredMethod(object, name);

/** Whether the method is that of three.js's `BatchedMesh` class. */
export function isBatchMethod(mesh: object, name: string): boolean {
  let at: object | null = mesh;
  while (at && !hasOwn(at, name)) at = Object.getPrototypeOf(at);
  return !!at && hasOwn(at, 'setInstanceCount');
}
