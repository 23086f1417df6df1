void main() {
    mat4 skin = boneWeight.x * boneMatrices[int(boneIndex.x)]
              + boneWeight.y * boneMatrices[int(boneIndex.y)]
              + boneWeight.z * boneMatrices[int(boneIndex.z)]
              + boneWeight.w * boneMatrices[int(boneIndex.w)];
    modModelPosition = skin * vec4(modelPosition.xyz, 1.0);
}
