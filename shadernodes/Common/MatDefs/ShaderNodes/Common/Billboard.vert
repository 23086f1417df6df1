void main() {
    // Leaving out the matrix's upper 3x3 keeps the model's axes aligned with the screen.
    vec3 viewPosition = worldViewMatrix[3].xyz + scale * modelPosition;
    float viewW = (worldViewMatrix * vec4(modelPosition, 1.0)).w;
    projPosition = projectionMatrix * vec4(viewPosition, viewW);
}
