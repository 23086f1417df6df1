void main() {
    if (alpha <= threshold) {
        discard;
    }
}
