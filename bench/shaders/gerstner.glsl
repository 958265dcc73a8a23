uniform float time;
/** The heading's x and z, the steepness, and the length. */
uniform vec4 waves[4];

vec3 surface(vec2 p) {
    vec3 sum = vec3(p.x, 0.0, p.y);
    for (int i = 0; i < 4; i++) {
        vec2 heading = normalize(waves[i].xy);
        float k = 6.2831853 / waves[i].w;
        float phase = k * (dot(heading, p) - sqrt(9.81 / k) * time);
        float amplitude = waves[i].z / k;
        sum += amplitude * vec3(heading.x * cos(phase), sin(phase), heading.y * cos(phase));
    }
    return sum;
}
