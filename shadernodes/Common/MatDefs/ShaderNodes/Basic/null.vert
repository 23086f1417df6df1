// Definitions outside this library refer to this file by its path.
void main() {
}
