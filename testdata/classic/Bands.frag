uniform vec4 m_Color;
varying float height;

void main() {
    float shade = height;
#ifdef COUNT
    shade = fract(height * float(COUNT));
#endif
    gl_FragColor = vec4(m_Color.rgb * shade, m_Color.a);
}
