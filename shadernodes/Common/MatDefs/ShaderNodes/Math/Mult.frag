void main() {
    outFloat = float1 * float2;
}
