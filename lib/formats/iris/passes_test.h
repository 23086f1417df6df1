// Pieces of passes that share an image.
#pragma once

#include "formats/iris/packs_test.h"

namespace shaderbake::iris {

inline const std::string features = "iris.features.required = SSBO CUSTOM_IMAGES\n";
inline const std::string voxels =
    features + "image.voxels = voxelSampler red_integer r32ui unsigned_int true false 8 8 8\n";
inline const std::string voxelImage = oneThread + "layout(r32ui) uniform uimage3D voxels;\n";
inline const std::string storesVoxel = voxelImage + "void main() { imageStore(voxels, ivec3(0), uvec4(1)); }";
inline const std::string addsToVoxel = voxelImage + "void main() { imageAtomicAdd(voxels, ivec3(0), 1u); }";
inline const std::string samplesVoxel =
    oneThread + "uniform usampler3D voxelSampler;\nvoid main() { texelFetch(voxelSampler, ivec3(0), 0); }";
inline const std::string concurrent = "allowConcurrentCompute = true\n";

inline std::string sampling(const std::string& name) {
    return "uniform sampler2D " + name + ";\nvoid main() { gl_FragColor = texture2D(" + name + ", vec2(0)); }";
}

} // namespace shaderbake::iris
