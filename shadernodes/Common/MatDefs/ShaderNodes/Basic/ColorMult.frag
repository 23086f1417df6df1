void main() {
    outColor = color1 * color2;
}
