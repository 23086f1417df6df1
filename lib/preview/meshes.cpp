#include "preview/geometry.h"
#include "preview/scene.h"

#include <algorithm>

namespace shaderbake::preview {
namespace {

struct SurfacePoint {
    Vec3 position, normal, tangent;
    double u, v;
};

void addVertex(render::Mesh& mesh, const SurfacePoint& point) {
    const auto add = [&](const std::string& name, std::initializer_list<double> values) {
        render::Attribute& attribute = mesh.attributes[name];
        attribute.components = static_cast<std::uint32_t>(values.size());
        attribute.values.insert(attribute.values.end(), values);
    };
    const auto& [position, normal, tangent, u, v] = point;
    const Vec3 binormal = cross(normal, tangent);
    const double upper = std::clamp(0.5 + 0.5 * position.y, 0.0, 1.0);
    add("inPosition", {position.x, position.y, position.z});
    add("inNormal", {normal.x, normal.y, normal.z});
    add("inTangent", {tangent.x, tangent.y, tangent.z, 1});
    add("inBinormal", {binormal.x, binormal.y, binormal.z});
    add("inTexCoord", {u, v});
    add("inColor", {0.65 + 0.35 * position.x, 0.65 + 0.35 * position.y, 0.7 - 0.3 * position.x, 1});
    add("inBoneWeight", {1 - upper, upper, 0, 0});
}

/// A grid over `surface`, which takes two coordinates from 0 to 1 and faces whoever sees them go right and up.
template <typename Surface>
void addGrid(render::Mesh& mesh, std::uint32_t columns, std::uint32_t rows, Surface surface) {
    const auto first = static_cast<std::uint32_t>(mesh.attributes["inPosition"].values.size() / 3);
    for (std::uint32_t row = 0; row <= rows; ++row) {
        for (std::uint32_t column = 0; column <= columns; ++column) {
            addVertex(mesh, surface(static_cast<double>(column) / columns, static_cast<double>(row) / rows));
            const std::uint32_t here = first + row * (columns + 1) + column, above = here + columns + 1;
            if (row < rows && column < columns)
                mesh.indices.insert(mesh.indices.end(), {here, here + 1, above + 1, here, above + 1, above});
        }
    }
}

void addSquare(render::Mesh& mesh, Vec3 centre, Vec3 normal, Vec3 right, double side, std::uint32_t cells) {
    addGrid(mesh, cells, cells, [&](double u, double v) {
        const Vec3 across = right * (u - 0.5) + cross(normal, right) * (v - 0.5);
        return SurfacePoint{centre + across * side, normal, right, u, v};
    });
}

/// The texture goes round twice, which keeps its squares square.
SurfacePoint onSphere(double around, double up) {
    const double longitude = turn * (around - 0.5), latitude = turn / 2 * (up - 0.5);
    const Vec3 normal{std::sin(longitude) * std::cos(latitude), std::sin(latitude),
                      std::cos(longitude) * std::cos(latitude)};
    return {normal, normal, {std::cos(longitude), 0, -std::sin(longitude)}, 2 * around - 0.5, up};
}

} // namespace

std::optional<Shape> parseShape(std::string_view name) {
    constexpr std::array<std::string_view, 5> names{"sphere", "cube", "quad", "screen", "filter"};
    const auto* found = std::ranges::find(names, name);
    return found == names.end() ? std::nullopt : std::optional(static_cast<Shape>(found - names.begin()));
}

render::Mesh meshOf(Shape shape) {
    constexpr Vec3 x{1, 0, 0}, y{0, 1, 0}, z{0, 0, 1};
    render::Mesh mesh;
    switch (shape) {
    case Shape::Sphere:
        addGrid(mesh, 64, 32, onSphere);
        break;
    case Shape::Cube:
        for (const auto& [normal, right] : {std::pair{z, x}, {-z, -x}, {x, -z}, {-x, z}, {y, x}, {-y, x}})
            addSquare(mesh, normal * 0.64, normal, right, 1.28, 8);
        break;
    case Shape::Quad:
        addSquare(mesh, {}, z, x, 2, 16);
        break;
    case Shape::Screen:
        addSquare(mesh, {}, z, x, 2, 1);
        break;
    case Shape::Filter:
        addSquare(mesh, {0.5, 0.5, 0}, z, x, 1, 1);
        break;
    }

    auto& attributes = mesh.attributes;
    for (int set = 2; set <= 8; ++set)
        attributes["inTexCoord" + std::to_string(set)] = attributes["inTexCoord"];
    for (int target = 0; target < 14; ++target)
        attributes["inMorphTarget" + std::to_string(target)] = render::Attribute::constant({0, 0, 0});
    attributes["inHWBoneWeight"] = attributes["inBoneWeight"];
    attributes["inHWBoneIndex"] = attributes["inBoneIndex"] = render::Attribute::constant({0, 1, 0, 0});
    attributes["inSize"] = render::Attribute::constant({1});
    // The engine keeps a quaternion in the bottom row, and this is no rotation read either way.
    attributes["inInstanceData"] = render::Attribute::constant({1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1});
    return mesh;
}

} // namespace shaderbake::preview
