#include <cullkit/ck_isEmpty>
#include <cullkit/ck_isUnbounded>
#include <cullkit/sweptBoxSpan>

/**
 * Whether a box or its shadow may be visible: false only if it is empty, or wholly outside some plane at each point of
 * its sweep away from a light. Touching counts as visible. Use it to skip shadow casters.
 * A box that reaches beyond 1e38 is kept, and on the CPU so is one with NaN or infinite bounds.
 * @param light As OpenGL's: the direction towards the light and 0, or its position and 1.
 * @param reach How long the shadow is: in lengths of that direction, or in distances of each point from that position.
 * @param planes Planes in the box's space, as from frustumPlanes.
 * @range light.w 0 1
 * @range reach 0 100
 * @see Bittner, Mattausch, Silvennoinen and Wimmer, "Shadow Caster Culling for Efficient Shadow Mapping" (2011)
 */
bool sweptBoxInFrustum(vec3 bmin, vec3 bmax, vec4 light, float reach, vec4 planes[6]) {
    if (ck_isEmpty(bmin, bmax)) return false;
    if (ck_isUnbounded(bmin, bmax)) return true;
    vec2 span = sweptBoxSpan(bmin, bmax, light, reach, planes);
    return span.x <= span.y;
}
