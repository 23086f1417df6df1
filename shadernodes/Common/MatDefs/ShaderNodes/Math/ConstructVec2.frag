void main() {
    outVec = vec2(x, y);
}
