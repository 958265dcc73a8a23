#include <common>

/** @range time 0 200 */
uniform float time;
/** @range swell 0 1 */
uniform float swell;

varying vec3 worldPosition;
varying vec3 worldNormal;

/** Seconds after which the sea repeats, so that time stays small enough for 32 bits. */
const float PERIOD = 200.0;
const float GRAVITY = 9.81;

/** Gerstner waves: the heading's x and z, the steepness, and the length in metres. */
const vec4 WAVES[4] = vec4[](
    vec4(1.0, 0.3, 0.24, 46.0),
    vec4(0.6, 1.0, 0.17, 27.0),
    vec4(-0.3, 1.0, 0.12, 15.0),
    vec4(1.0, -0.7, 0.09, 9.0)
);

/**
 * How far the waves carry the water that rests at p.
 * @range p -300 300
 */
vec3 displacement(vec2 p) {
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 4; i++) {
        vec2 heading = normalize(WAVES[i].xy);
        float k = PI2 / WAVES[i].w;
        float turnsPerPeriod = floor(sqrt(GRAVITY * k) * PERIOD / PI2);
        float phase = k * dot(heading, p) - PI2 * turnsPerPeriod / PERIOD * time;
        sum += swell * WAVES[i].z / k * vec3(heading.x * cos(phase), sin(phase), heading.y * cos(phase));
    }
    return sum;
}

/**
 * Where the water that rests at p is now.
 * @range p -300 300
 */
vec3 surface(vec2 p) {
    return vec3(p.x, 0.0, p.y) + displacement(p);
}

/** @range p -300 300 */
vec3 surfaceNormal(vec2 p) {
    vec3 here = surface(p);
    return normalize(cross(surface(p + vec2(0.0, 0.25)) - here, surface(p + vec2(0.25, 0.0)) - here));
}

/**
 * The height of the water above a place. Waves move water sideways too, so this first finds where it came from.
 * @range place -300 300
 */
float heightAt(vec2 place) {
    vec2 p = place;
    for (int i = 0; i < 6; i++) p = place - displacement(p).xz;
    return displacement(p).y;
}

void main() {
    vec2 p = (modelMatrix * instanceMatrix * vec4(position, 1.0)).xz;
    worldPosition = surface(p);
    worldNormal = surfaceNormal(p);
    gl_Position = projectionMatrix * viewMatrix * vec4(worldPosition, 1.0);
}
