void main() {
    grey = color.r + color.g + color.b;
}
