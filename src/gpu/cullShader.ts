import { boxInFrustum, boxNearestDepth, projectBox, rectIsSmall, rectLod, rectOccluded } from '../generated/chunks.js';

export const PHASES = { first: 1, second: 2 };

/** A function, so that bundlers drop it from an application that only uses `DepthPyramid`. */
export const cullShader = (): string => `
${boxInFrustum}${boxNearestDepth}${projectBox}${rectIsSmall}${rectLod}${rectOccluded}
layout(location = 0) in vec3 bmin;
layout(location = 1) in vec3 bmax;
layout(location = 2) in float previous;
uniform mat4 viewProjection;
uniform vec4 planes[6], lodPixels[2];
uniform vec2 viewport;
uniform float znear, minPixels;
uniform int depthRange, phase;
uniform bool hasPyramid;
uniform sampler2D pyramid;
out float result;

const float CULLED = -1.0;
// Visible, as the next frame's first phase must know, but not to be drawn twice.
const float DRAWN_ALREADY = -2.0;

float levelOfDetail() {
  if (!boxInFrustum(bmin, bmax, planes)) return CULLED;
  if (!hasPyramid && minPixels == 0.0 && lodPixels[0].x == 0.0) return 0.0;
  vec4 rect;
  if (!projectBox(bmin, bmax, znear, viewProjection, rect)) return 0.0;
  if (rectIsSmall(rect, viewport, minPixels)) return CULLED;
  if (hasPyramid && rectOccluded(rect, boxNearestDepth(bmin, bmax, viewProjection, depthRange), pyramid, depthRange)) {
    return CULLED;
  }
  return float(rectLod(rect, viewport, lodPixels[0]) + rectLod(rect, viewport, lodPixels[1]));
}

void main() {
  result = phase == ${PHASES.first} && previous == CULLED ? CULLED : levelOfDetail();
  if (phase == ${PHASES.second} && previous >= 0.0 && result >= 0.0) result = DRAWN_ALREADY;
}`;
