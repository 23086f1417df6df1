void main() {
    outCoord = coord1 + coord2;
}
