import { reduceDepth } from '../generated/chunks.js';

export const FULL_SCREEN = `
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.5, 1.0); }`;

/** Halves `source`, or copies it with each depth moved `quantum` farther. What lies beyond its edge is far. */
export const levelShader = (output: string): string => `${reduceDepth}
uniform sampler2D source;
uniform int depthRange;
uniform bool reducing;
uniform float quantum;
out float color;

void main() {
  ivec2 position = ivec2(gl_FragCoord.xy);
  bool reversed = depthRange == DEPTH_RANGE_REVERSED;
  if (reducing) {
    ${output} = reduceDepth(source, position, depthRange);
  } else if (all(lessThan(position, textureSize(source, 0)))) {
    ${output} = clamp(texelFetch(source, position, 0).x + (reversed ? -quantum : quantum), 0.0, 1.0);
  } else {
    ${output} = reversed ? 0.0 : 1.0;
  }
}`;
