void main() {
    vec3 viewRay = (worldMatrix * vec4(position, 1.0)).xyz - camPosition;
    vec3 worldNormal = (worldMatrix * vec4(normal, 0.0)).xyz;
    refVec = reflect(normalize(viewRay), normalize(worldNormal));
}
