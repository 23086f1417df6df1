void main() {
    float thickness = fogDensity * (modelViewMatrix * modelPosition).z;
    fogFactor = exp(-thickness * thickness);
}
