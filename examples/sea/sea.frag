uniform vec3 sky;
uniform vec3 towardsSun;
uniform float horizon;

varying vec3 worldPosition;
varying vec3 worldNormal;

void main() {
    vec3 normal = normalize(worldNormal);
    vec3 ray = normalize(worldPosition - cameraPosition);
    vec3 water = mix(vec3(0.003, 0.035, 0.08), vec3(0.015, 0.2, 0.24), smoothstep(-2.5, 3.0, worldPosition.y));
    water *= 0.5 + max(dot(normal, towardsSun), 0.0);
    float fresnel = 0.02 + 0.7 * pow(1.0 - max(dot(normal, -ray), 0.0), 5.0);
    float glint = pow(max(dot(reflect(ray, normal), towardsSun), 0.0), 300.0);
    float haze = smoothstep(0.25 * horizon, horizon, distance(worldPosition, cameraPosition));
    gl_FragColor = vec4(mix(mix(water, sky, fresnel) + glint, sky, haze), 1.0);
    #include <colorspace_fragment>
}
