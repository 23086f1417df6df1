void main() {
    color *= texture2D(lightMap, texCoord);
}
