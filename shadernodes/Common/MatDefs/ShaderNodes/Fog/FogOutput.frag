void main() {
    color = mix(fogColor, color, fogFactor);
}
