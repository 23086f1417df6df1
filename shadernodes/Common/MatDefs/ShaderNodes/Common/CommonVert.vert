void main() {
    projPosition = worldViewProjectionMatrix * vec4(modelPosition, 1.0);
}
