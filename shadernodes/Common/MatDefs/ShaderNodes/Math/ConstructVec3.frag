void main() {
    outVec = vec3(x, y, z);
}
