#include <cullkit/ck_rectFromNdc>

/**
 * The exact screen rect of a sphere, from one matrix. Needs finite input and a radius that is not negative.
 * @param znear Distance to the near plane; 0 for an orthographic camera.
 * @param vp Any projection * view: off-axis, oblique, orthographic or with no far plane.
 * @returns False if the sphere reaches nearer than znear. Keep the object then: rect is the whole screen.
 * @family projectSphere
 */
bool projectSphereMatrix(vec3 c, float r, float znear, mat4 vp, out vec4 rect) {
    rect = vec4(0.0, 0.0, 1.0, 1.0);
    mat4 rows = transpose(vp);
    vec3 ahead = rows[3].xyz;
    vec4 clip = vp * vec4(c, 1.0);
    float reach = r * length(ahead);
    if (clip.w - reach < znear) return false;

    // The points that project to middle + s form a plane. It touches the sphere where
    // clearance * s^2 + 2 * r * lean * s - r^2 * steepness = 0.
    vec2 middle = clip.xy / clip.w;
    vec3 slopeX = rows[0].xyz - middle.x * ahead;
    vec3 slopeY = rows[1].xyz - middle.y * ahead;
    float clearance = (clip.w - reach) * (clip.w + reach);
    vec2 lean = r * vec2(dot(slopeX, ahead), dot(slopeY, ahead));
    vec2 steepness = vec2(dot(slopeX, slopeX), dot(slopeY, slopeY));

    // The sizes of the two roots, in the form where nothing cancels. The longer one points away from the lean.
    vec2 sum = abs(lean) + sqrt(lean * lean + steepness * clearance);
    vec2 longer = r * (sum / clearance);
    vec2 shorter = r * (steepness / sum);
    vec2 below = vec2(lean.x > 0.0 ? longer.x : shorter.x, lean.y > 0.0 ? longer.y : shorter.y);
    vec2 above = vec2(lean.x > 0.0 ? shorter.x : longer.x, lean.y > 0.0 ? shorter.y : longer.y);
    rect = ck_rectFromNdc(middle - below, middle + above);
    return true;
}
