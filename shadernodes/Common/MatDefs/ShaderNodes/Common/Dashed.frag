void main() {
    outColor = vec4(inColor.rgb, step(1.0 - size, texCoord.x));
}
