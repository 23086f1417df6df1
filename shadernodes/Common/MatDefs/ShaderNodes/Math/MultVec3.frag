void main() {
    outPos = pos1 * pos2;
}
