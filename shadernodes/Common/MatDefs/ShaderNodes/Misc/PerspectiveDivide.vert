void main() {
    outVec = vec4(inVec.xyz / inVec.w, 1.0);
}
