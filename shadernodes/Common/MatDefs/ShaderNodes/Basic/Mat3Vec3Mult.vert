void main() {
    outVector3 = matrix3 * vector3;
}
