void main() {
    red = color.r;
    green = color.g;
    blue = color.b;
    alpha = color.a;
}
