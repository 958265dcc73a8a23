#version 300 es
// GpuCuller's tests, written out so that the variants can be switched and each box can say why it was culled.
#include <cullkit/boxInFrustum>
#include <cullkit/boxInFrustumClip>
#include <cullkit/boxInFrustumExact>
#include <cullkit/boxNearestDepth>
#include <cullkit/projectBox>
#include <cullkit/projectBoxApprox>
#include <cullkit/projectBoxNaive>
#include <cullkit/projectBoxSilhouette>
#include <cullkit/projectSphere>
#include <cullkit/projectSphereApprox>
#include <cullkit/rectOccluded>
#include <cullkit/rectIsSmall>
#include <cullkit/rectLod>
#include <cullkit/sphereInFrustum>
#include "./palette.glsl"

layout(location = 0) in vec3 bmin;
layout(location = 1) in vec3 bmax;
layout(location = 2) in float hiddenOnCpu;
uniform int frustumTest, rectMethod;
uniform mat4 view, projection, viewProjection;
uniform vec4 planes[6];
uniform vec3 eye;
uniform vec2 viewport;
uniform vec4 lodPixels;
uniform float znear, minPixels;
uniform bool occlusion, onCpu;
uniform highp sampler2D pyramid;
out float verdict;
out vec4 rect;

const int DEPTH_RANGE = DEPTH_RANGE_NEGATIVE_ONE_TO_ONE;

bool inFrustum(vec3 c, float r) {
    if (frustumTest == 0) return boxInFrustum(bmin, bmax, planes);
    if (frustumTest == 1) return boxInFrustumExact(bmin, bmax, viewProjection, DEPTH_RANGE);
    if (frustumTest == 2) return boxInFrustumClip(bmin, bmax, viewProjection, DEPTH_RANGE);
    return sphereInFrustum(c, r, planes);
}

bool project(vec3 c, float r) {
    float P00 = projection[0][0], P11 = projection[1][1];
    // The other methods for boxes round every corner by the size of the whole, which loses the near end of a long one.
    if (rectMethod <= 2 && r > 1e5) return projectBoxNaive(bmin, bmax, znear, viewProjection, rect);
    if (rectMethod == 0) return projectBox(bmin, bmax, znear, viewProjection, rect);
    if (rectMethod == 1) return projectBoxSilhouette(bmin, bmax, eye, znear, viewProjection, rect);
    if (rectMethod == 2) return projectBoxApprox(bmin, bmax, view, znear, P00, P11, rect);
    if (rectMethod == 3) return projectSphere(c, r, view, znear, P00, P11, rect);
    return projectSphereApprox(c, r, view, znear, P00, P11, rect);
}

float judge(vec3 c, float r) {
    if (!inFrustum(c, r)) return OUTSIDE;
    if (!project(c, r)) return 0.0;
    float depth = boxNearestDepth(bmin, bmax, viewProjection, DEPTH_RANGE);
    if (occlusion && (onCpu ? hiddenOnCpu > 0.0 : rectOccluded(rect, depth, pyramid, DEPTH_RANGE))) return OCCLUDED;
    if (rectIsSmall(rect, viewport, minPixels)) return TOO_SMALL;
    return float(rectLod(rect, viewport, lodPixels));
}

void main() {
    rect = vec4(0);
    verdict = judge((bmin + bmax) * 0.5, distance(bmin, bmax) * 0.5);
}
