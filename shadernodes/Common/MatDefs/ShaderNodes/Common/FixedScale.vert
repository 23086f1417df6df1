void main() {
    float depth = dot(worldMatrix[3].xyz - cameraPos, cameraDir);
    float pixelsPerClipUnit = 0.5 * (viewport.w - viewport.y);
    scale = depth / pixelsPerClipUnit * spriteHeight / projectionMatrix[1][1];
}
