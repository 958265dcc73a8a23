precision mediump float;

/** @range time 0 600 */
uniform float time;
varying vec2 vUv;

void main() {
    float radius = length(vUv - 0.5);
    float phase = 40.0 * radius - 3.0 * time;
    float wave = 0.5 + 0.5 * sin(phase);
    vec3 deep = vec3(0.0, 0.2, 0.5);
    vec3 crest = vec3(0.6, 0.9, 1.0);
    gl_FragColor = vec4(mix(deep, crest, wave), 1.0);
}
