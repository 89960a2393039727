#version 120

// Two soft bands of light, a highlight, and a coloured rim from each side. All in view space.
uniform vec3 left_rim;
uniform vec3 right_rim;
uniform float brightness;
varying vec3 normal;
varying vec3 colour;

const vec3 KEY = vec3(-0.37, 0.60, 0.71);
const vec3 HIGHLIGHT = vec3(-0.30, 0.52, 0.80);
const vec3 SHADE = vec3(0.56, 0.53, 0.76);

void main() {
    vec3 n = normalize(normal);
    float lit = dot(n, KEY);
    float bands = 0.6 * smoothstep(0.12, 0.22, lit) + 0.4 * smoothstep(0.45, 0.9, lit);
    vec3 surface = colour * mix(SHADE, vec3(1.0), bands) * brightness;
    float shine = 0.22 * smoothstep(0.965, 0.98, dot(n, HIGHLIGHT));
    float rim = smoothstep(0.55, 0.85, 1.0 - n.z) * smoothstep(0.1, 0.6, abs(n.x));
    gl_FragColor = vec4(mix(surface + shine, n.x < 0.0 ? left_rim : right_rim, 0.6 * rim), 1.0);
}
