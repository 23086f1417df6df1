void main() {
    outPosition = transformsMatrix * vec4(inputPosition, 1.0);
}
