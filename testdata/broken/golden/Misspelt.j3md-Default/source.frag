#version 110
#define FRAGMENT_SHADER 1

void main() {
    float brightness = 0.5;
#ifdef GLOW
    brigthness = 1.0;
#endif
    gl_FragColor = vec4(brightness);
}
