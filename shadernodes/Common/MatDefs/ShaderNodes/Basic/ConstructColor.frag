void main() {
    outColor = vec4(red, green, blue, alpha);
}
