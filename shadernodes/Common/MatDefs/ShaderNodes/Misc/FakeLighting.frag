void main() {
    float facing = normalize(normal).z;
    outColor = mix(0.3 * inColor, min(4.0 * inColor, 1.0), facing);
}
