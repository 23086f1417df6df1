void main() {
    const float dashPixels = 4.0;
    vec2 startPixel = (0.5 * startPos.xy + 0.5) * resolution;
    if (mod(distance(startPixel, gl_FragCoord.xy), 2.0 * dashPixels) >= dashPixels) {
        discard;
    }
    outColor = inColor;
}
