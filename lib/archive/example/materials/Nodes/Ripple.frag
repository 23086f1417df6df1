#import "Lib/Waves.glsllib"

void main() {
    outColor = vec4(color.rgb * wave(length(texCoord - 0.5) * count), color.a);
}
