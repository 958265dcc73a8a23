#include <cullkit/ck_clipSweep>

/**
 * The part of a box's shadow that may be visible. The shadow is the box, swept away from a light: at t, from 0 to 1,
 * each point p is at p + t * reach * (p * light.w - light.xyz). Needs finite, non-empty bounds.
 * @param light As OpenGL's: the direction towards the light and 0, or its position and 1.
 * @param reach How long the shadow is: in lengths of that direction, or in distances of each point from that position.
 * @param planes Planes in the box's space, as from frustumPlanes.
 * @returns The first and the last t at which the box is not wholly outside a plane. With none, x is greater than y.
 * @range light.w 0 1
 * @range reach 0 100
 * @see Bittner, Mattausch, Silvennoinen and Wimmer, "Shadow Caster Culling for Efficient Shadow Mapping" (2011)
 */
vec2 sweptBoxSpan(vec3 bmin, vec3 bmax, vec4 light, float reach, vec4 planes[6]) {
    vec2 span = ck_clipSweep(vec2(0.0, 1.0), bmin, bmax, light, reach, planes[0]);
    span = ck_clipSweep(span, bmin, bmax, light, reach, planes[1]);
    span = ck_clipSweep(span, bmin, bmax, light, reach, planes[2]);
    span = ck_clipSweep(span, bmin, bmax, light, reach, planes[3]);
    span = ck_clipSweep(span, bmin, bmax, light, reach, planes[4]);
    return ck_clipSweep(span, bmin, bmax, light, reach, planes[5]);
}
