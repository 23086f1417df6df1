void main() {
    outColor = texture2D(textureMap, texCoord);
}
