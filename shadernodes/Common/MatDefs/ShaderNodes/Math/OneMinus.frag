void main() {
    outFloat = 1.0 - value;
}
