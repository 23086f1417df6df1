void main() {
    outFloat = pow(value, factor);
}
