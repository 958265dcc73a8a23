#include <cullkit/ck_halfChord>

/** The point (across, depth) of greatest across / depth on what the near plane leaves of a circle. */
vec2 ck_circleBound(float across, float depth, float r, float znear) {
    float tangentSquared = across * across + (depth - r) * (depth + r);
    // From inside the circle there is no tangent.
    if (tangentSquared > 0.0) {
        float tangent = sqrt(tangentSquared);
        vec2 turned = vec2(across, depth) * tangent + vec2(depth, -across) * r;
        vec2 touch = turned * (tangent / (across * across + depth * depth));
        if (touch.y >= znear) return touch;
    }
    return vec2(across + ck_halfChord(r, depth - znear), znear);
}
