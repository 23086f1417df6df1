void main() {
    outColor = mix(color1, color2, factor);
}
