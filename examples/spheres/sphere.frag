#version 300 es
precision highp float;

flat in vec4 viewSphere;
flat in vec3 paint;
uniform mat4 projection;
uniform vec2 viewport;
uniform float znear;
uniform bool showPolygons, counting;
out vec4 color;

vec3 shade(vec3 normal, vec3 ray) {
    vec3 key = normalize(vec3(-0.5, 0.7, 0.5));
    float diffuse = max(dot(normal, key), 0.0);
    float gloss = pow(max(dot(reflect(ray, normal), key), 0.0), 40.0);
    float rim = pow(clamp(1.0 + dot(normal, ray), 0.0, 1.0), 3.0);
    return sqrt(paint * (0.06 + 0.04 * normal.y + 0.9 * diffuse) + 0.6 * gloss + rim * vec3(0.04, 0.08, 0.16));
}

void main() {
    vec2 ndc = gl_FragCoord.xy / viewport * 2.0 - 1.0;
    vec3 ray = normalize(vec3(ndc / vec2(projection[0][0], projection[1][1]), -1));
    float along = dot(ray, viewSphere.xyz);
    vec3 offset = viewSphere.xyz - ray * along;
    float halfChordSquared = viewSphere.w * viewSphere.w - dot(offset, offset);
    float halfChord = sqrt(max(halfChordSquared, 0.0));
    // Where the near plane has cut the sphere open, the ray goes on to its inside.
    float start = znear / -ray.z;
    bool inside = along - halfChord < start;
    float reach = inside ? along + halfChord : along - halfChord;
    bool hit = halfChordSquared >= 0.0 && reach >= start;
    if (!hit && !showPolygons && !counting) discard;

    vec3 point = ray * reach;
    vec4 clip = projection * vec4(point, 1);
    gl_FragDepth = clip.z / clip.w * 0.5 + 0.5;
    vec3 normal = (point - viewSphere.xyz) / (inside ? -viewSphere.w : viewSphere.w);
    color = vec4(hit ? shade(normal, ray) : vec3(0.85, 0.9, 1), 1);
    color.rgb = mix(vec3(0.039, 0.059, 0.11), color.rgb, exp(-reach * reach / 20000.0));
    if (counting) color = vec4(1, hit, 0, 0) / 255.0;
}
