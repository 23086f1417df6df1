// What this engine has to offer a shader, by name: a sphere, a camera and a light. They are those of `shaderbake
// render`.
#pragma once

#include <cmath>
#include <cstdint>
#include <map>
#include <string_view>
#include <vector>

struct Mesh {
    /// Four numbers for each vertex.
    std::map<std::string_view, std::vector<float>> attributes;
    std::vector<std::uint32_t> indices;
};

inline Mesh makeSphere() {
    constexpr std::uint32_t columns = 64, rows = 32;
    constexpr float pi = 3.14159265F;
    Mesh mesh;
    const auto add = [&](std::string_view name, std::initializer_list<float> numbers) {
        mesh.attributes[name].insert(mesh.attributes[name].end(), numbers);
    };
    for (std::uint32_t row = 0; row <= rows; ++row) {
        for (std::uint32_t column = 0; column <= columns; ++column) {
            const float u = static_cast<float>(column) / columns, v = static_cast<float>(row) / rows;
            const float longitude = 2 * pi * (u - 0.5F), latitude = pi * (v - 0.5F), radius = std::cos(latitude);
            for (const char* name : {"inPosition", "inNormal"})
                add(name, {radius * std::sin(longitude), std::sin(latitude), radius * std::cos(longitude), 1});
            add("inTangent", {std::cos(longitude), 0, -std::sin(longitude), 1});
            add("inTexCoord", {2 * u - 0.5F, v, 0, 1});
            const std::uint32_t here = row * (columns + 1) + column, above = here + columns + 1;
            if (row < rows && column < columns)
                mesh.indices.insert(mesh.indices.end(), {here, here + 1, above + 1, here, above + 1, above});
        }
    }
    return mesh;
}

/// Matrices go column by column.
using Values = std::map<std::string_view, std::vector<double>>;

/// Under the names that the demo uses, and those of `shaderbake init --plain`.
inline Values makeWorld() {
    constexpr double distance = 4.4, zoom = 3.6, nearest = 1, farthest = 10, depth = farthest / (nearest - farthest);
    // The camera looks down at the origin from (0, sine, cosine) times its distance.
    const double sine = std::sin(std::atan(0.3)), cosine = std::cos(std::atan(0.3));
    Values world;
    for (const char* name : {"g_ViewProjectionMatrix", "g_WorldViewProjectionMatrix", "viewProjection"})
        world[name] = {zoom,
                       0,
                       0,
                       0,
                       0,
                       zoom * cosine,
                       depth * sine,
                       -sine,
                       0,
                       -zoom * sine,
                       depth * cosine,
                       -cosine,
                       0,
                       0,
                       depth * (nearest - distance),
                       distance};
    world["g_WorldMatrix"] = world["model"] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    world["g_WorldNormalMatrix"] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    world["g_CameraPosition"] = {0, distance * sine, distance * cosine};

    const double length = std::hypot(0.5, 0.6, 0.65), right = 0.5 / length, up = -0.6 / length, back = -0.65 / length;
    world["g_LightPosition"] = {right, up * cosine + back * sine, back * cosine - up * sine, -1};
    world["g_LightColor"] = {0.88, 0.85, 0.8, 0};
    world["g_AmbientLightColor"] = {0.22, 0.24, 0.3, 1};
    return world;
}
