import {
  boxInFrustum,
  boxNearestDepth,
  projectBoxNaive,
  projectSphereMatrix,
  rectIsSmall,
  rectLod,
  rectOccluded,
  sphereInFrustum,
  sphereNearestDepth,
} from '../generated/chunks.js';

export const PHASES = { first: 1, second: 2 };

/**
 * A function, so that bundlers drop it from an application that only uses `DepthPyramid`. Boxes are projected corner
 * by corner: `projectBox` steps from `bmin`, which loses the near end of a box that starts very far away.
 */
export const cullShader = (): string => `
${boxInFrustum}${boxNearestDepth}${projectBoxNaive}
${sphereInFrustum}${sphereNearestDepth}${projectSphereMatrix}
${rectIsSmall}${rectLod}${rectOccluded}
layout(location = 0) in vec3 minOrCentre;
layout(location = 1) in vec3 maxOrRadius;
layout(location = 2) in float previous;
uniform mat4 viewProjection;
uniform vec4 planes[6], lodPixels[2];
uniform vec2 viewport;
uniform float znear, minPixels;
uniform int depthRange, phase;
uniform bool spheres, hasPyramid;
uniform sampler2D pyramid;
out float result;

const float CULLED = -1.0;
// Visible, as the next frame's first phase must know, but not to be drawn twice.
const float DRAWN_ALREADY = -2.0;

bool inFrustum() {
  if (spheres) return sphereInFrustum(minOrCentre, maxOrRadius.x, planes);
  return boxInFrustum(minOrCentre, maxOrRadius, planes);
}

bool project(out vec4 rect) {
  if (spheres) return projectSphereMatrix(minOrCentre, maxOrRadius.x, znear, viewProjection, rect);
  return projectBoxNaive(minOrCentre, maxOrRadius, znear, viewProjection, rect);
}

float nearestDepth() {
  if (spheres) return sphereNearestDepth(minOrCentre, maxOrRadius.x, viewProjection, depthRange);
  return boxNearestDepth(minOrCentre, maxOrRadius, viewProjection, depthRange);
}

float levelOfDetail() {
  if (!inFrustum()) return CULLED;
  if (!hasPyramid && minPixels == 0.0 && lodPixels[0].x == 0.0) return 0.0;
  vec4 rect;
  if (!project(rect)) return 0.0;
  if (rectIsSmall(rect, viewport, minPixels)) return CULLED;
  if (hasPyramid && rectOccluded(rect, nearestDepth(), pyramid, depthRange)) return CULLED;
  return float(rectLod(rect, viewport, lodPixels[0]) + rectLod(rect, viewport, lodPixels[1]));
}

void main() {
  gl_Position = vec4(0.0, 0.0, 0.0, 1.0);
  gl_PointSize = 1.0;
  result = phase == ${PHASES.first} && previous == CULLED ? CULLED : levelOfDetail();
  if (phase == ${PHASES.second} && previous >= 0.0 && result >= 0.0) result = DRAWN_ALREADY;
}`;
