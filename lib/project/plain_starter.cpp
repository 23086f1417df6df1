#include "project/starter.h"

#include <array>

namespace shaderbake {
namespace {

constexpr std::string_view plainCamera = R"(#pragma once

layout(set = 0, binding = 0) uniform Camera {
    mat4 viewProjection;
} camera;
)";

constexpr std::string_view plainVertex = R"(#version 450
#include "camera.glsl"

layout(push_constant) uniform Object {
    mat4 model;
} object;

layout(location = 0) in vec3 inPosition;
layout(location = 1) in vec3 inNormal;
layout(location = 2) in vec2 inTexCoord;

layout(location = 0) out vec3 normal;
layout(location = 1) out vec2 texCoord;

void main() {
    normal = mat3(object.model) * inNormal;
    texCoord = inTexCoord;
    gl_Position = camera.viewProjection * object.model * vec4(inPosition, 1.0);
}
)";

constexpr std::string_view plainFragment = R"(#version 450
// Each such line multiplies the permutations, and _ means "none of these": see 'shaderbake list'.
#pragma multi_compile _ TEXTURED
#pragma multi_compile SMOOTH BANDED

layout(set = 1, binding = 0) uniform sampler2D colorMap;
layout(constant_id = 0) const float bandCount = 4.0;

layout(location = 0) in vec3 normal;
layout(location = 1) in vec2 texCoord;

layout(location = 0) out vec4 color;

void main() {
    float light = 0.5 + 0.5 * dot(normalize(normal), normalize(vec3(-1.0, 2.0, 2.0)));
#ifdef BANDED
    light = ceil(light * bandCount) / bandCount;
#endif
    color = vec4(light * vec3(1.0, 0.6, 0.2), 1.0);
#ifdef TEXTURED
    color *= texture(colorMap, texCoord);
#endif
}
)";

constexpr std::string_view plainCompute = R"(#version 450
layout(local_size_x = 64) in;

struct Particle {
    vec4 position;
    vec4 velocity;
};

layout(set = 0, binding = 0) buffer Particles {
    Particle particles[];
};

layout(push_constant) uniform Step {
    float seconds;
    uint count;
};

void main() {
    uint i = gl_GlobalInvocationID.x;
    if (i < count)
        particles[i].position += seconds * particles[i].velocity;
}
)";

constexpr std::string_view plainProject = R"({
  "shaders": ["shaders/*"],
  "targets": ["spirv", "msl", "hlsl"]
}
)";

constexpr std::array<StarterFile, 5> plainTable{{
    {"shaders/camera.glsl", plainCamera},
    {"shaders/mesh.vert", plainVertex},
    {"shaders/mesh.frag", plainFragment},
    {"shaders/particles.comp", plainCompute},
    {"shaderbake.json", plainProject},
}};

} // namespace

std::span<const StarterFile> plainStarterFiles() {
    return plainTable;
}

} // namespace shaderbake
