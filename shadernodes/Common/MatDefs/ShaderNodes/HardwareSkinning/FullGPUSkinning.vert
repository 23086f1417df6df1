void main() {
    mat4 skin = boneWeight.x * boneMatrices[int(boneIndex.x)]
              + boneWeight.y * boneMatrices[int(boneIndex.y)]
              + boneWeight.z * boneMatrices[int(boneIndex.z)]
              + boneWeight.w * boneMatrices[int(boneIndex.w)];
    modModelPosition = skin * modelPosition;
    modModelNormal = (skin * vec4(modelNormal, 0.0)).xyz;
    modModelTangent = (skin * vec4(modelTangent, 0.0)).xyz;
}
