import type { Material, WebGLRenderer } from 'three';
import { usesOwn } from '../stock.js';

interface Compiled {
  currentProgram?: { vertexShader: WebGLShader };
}

const verdicts = /* @__PURE__ */ new WeakMap<object, boolean>();

/** Whether the user may have written some of its vertex shader. */
export const mayReadInstanceId = (material: Material): boolean =>
  'isShaderMaterial' in material || usesOwn(material, 'onBeforeCompile');

/**
 * Whether the program that the material was last drawn with reads `gl_InstanceID`, which culling would renumber.
 * three.js's own use of it, for morph weights, is allowed for.
 */
export function readsInstanceId(renderer: WebGLRenderer, material: Material): boolean {
  const program = (renderer.properties.get(material) as Compiled).currentProgram;
  if (!program) return true;
  let reads = verdicts.get(program);
  if (reads === undefined) {
    const source = renderer.getContext().getShaderSource(program.vertexShader);
    reads = !source || source.replace(/texelFetch\( morphTexture,.*/g, '').includes('gl_InstanceID');
    verdicts.set(program, reads);
  }
  return reads;
}
