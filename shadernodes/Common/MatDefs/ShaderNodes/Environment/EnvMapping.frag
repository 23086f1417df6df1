void main() {
    color = textureCubeLod(cubeMap, refVec, 0.0);
}
