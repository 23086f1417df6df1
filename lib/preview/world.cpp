#include "preview/geometry.h"
#include "preview/scene.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::preview {
namespace {

/// Column by column.
using Mat4 = std::array<double, 16>;

constexpr Mat4 identityMatrix{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
constexpr double nearPlane = 1, farPlane = 10, eyeDistance = 4.4;

Mat4 product(const Mat4& a, const Mat4& b) {
    Mat4 result{};
    for (std::size_t at = 0; at < 16; ++at)
        for (std::size_t k = 0; k < 4; ++k)
            result[at] += a[k * 4 + at % 4] * b[at / 4 * 4 + k];
    return result;
}

/// A matrix that is built along with its inverse, so that nothing has to be inverted.
struct Transform {
    Mat4 forward = identityMatrix, inverse = identityMatrix;

    Transform operator*(const Transform& first) const {
        return {product(forward, first.forward), product(first.inverse, inverse)};
    }
};

struct Camera {
    Vec3 right{1, 0, 0}, up{0, 1, 0}, back{0, 0, 1};
    Transform view{}, projection{};

    Vec3 toWorld(Vec3 direction) const { return right * direction.x + up * direction.y + back * direction.z; }
};

Camera cameraFor(Shape shape, double aspect) {
    Camera camera;
    if (shape == Shape::Screen || shape == Shape::Filter)
        return camera;
    if (shape != Shape::Quad)
        camera.back = normalize(shape == Shape::Cube ? Vec3{0.62, 0.55, 1} : Vec3{0, 0.3, 1});
    camera.right = normalize(cross({0, 1, 0}, camera.back));
    camera.up = cross(camera.back, camera.right);
    const Vec3 r = camera.right, u = camera.up, b = camera.back, eye = b * eyeDistance;
    camera.view = {{r.x, u.x, b.x, 0, r.y, u.y, b.y, 0, r.z, u.z, b.z, 0, 0, 0, -eyeDistance, 1},
                   {r.x, r.y, r.z, 0, u.x, u.y, u.z, 0, b.x, b.y, b.z, 0, eye.x, eye.y, eye.z, 1}};

    // The shape fits the shorter side.
    constexpr double focalLength = 3.6, z = farPlane / (nearPlane - farPlane), w = z * nearPlane;
    const double x = focalLength / std::max(aspect, 1.0), y = x * aspect;
    camera.projection = {{x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, -1, 0, 0, w, 0},
                         {1 / x, 0, 0, 0, 0, 1 / y, 0, 0, 0, 0, 0, 1 / w, 0, 0, -1, z / w}};
    return camera;
}

std::vector<double> rotationOf(const Mat4& m) {
    return {m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]};
}

std::vector<double> listOf(Vec3 v) {
    return {v.x, v.y, v.z};
}

/// All the lights are directional, and follow the camera.
void addLights(render::UniformValues& values, const Camera& camera, std::string_view lightMode) {
    struct Light {
        Vec3 colour, travel;
    };
    const Light lights[] = {{{0.88, 0.85, 0.8}, normalize({0.5, -0.6, -0.65})},
                            {{0.18, 0.22, 0.32}, normalize({-0.8, 0.25, -0.4})},
                            {{0.45, 0.45, 0.5}, normalize({-0.6, -0.45, 0.7})}};
    auto& data = values["g_LightData"];
    for (const auto& [colour, travel] : lights) {
        const Vec3 direction = lightMode == "SinglePassAndImageBased" ? camera.toWorld(travel) : travel;
        data.insert(data.end(), {colour.x, colour.y, colour.z, 0, direction.x, direction.y, direction.z, -1});
        if (lightMode != "StaticPass")
            data.insert(data.end(), 4, 0.0);
    }
    // Lights past these are black, but shaders normalise their directions all the same.
    while (data.size() < 1024) {
        data.insert(data.end(), {0, 0, 0, 0, 0, -1, 0, -1});
        data.insert(data.end(), lightMode == "StaticPass" ? 0 : 4, 0.0);
    }

    // A multi-pass shader takes this to view space itself. g_LightDirection is for spot lights alone.
    const Vec3 key = camera.toWorld(lights[0].travel);
    values["g_LightPosition"] = {key.x, key.y, key.z, -1};
    values["g_LightColor"] = {lights[0].colour.x, lights[0].colour.y, lights[0].colour.z, 0};
    values["g_LightDirection"] = {0, 0, 0, 0};
    values["g_AmbientLightColor"] = {0.22, 0.24, 0.3, 1};

    // Spherical probes of radius 100 with one mipmap, and a sky that is brighter above.
    for (const char* suffix : {"", "2", "3"}) {
        values[fmt::format("g_LightProbeData{}", suffix)] = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1.01};
        values[fmt::format("g_ShCoeffs{}", suffix)] = {0.5, 0.53, 0.6, 0.1, 0.15, 0.28};
    }
}

} // namespace

render::UniformValues worldUniforms(const Scene& scene) {
    const double width = scene.width, height = scene.height;
    const Camera camera = cameraFor(scene.shape, width / height);
    render::UniformValues values{
        {"g_NormalMatrix", rotationOf(camera.view.forward)},
        {"g_NormalMatrixInverse", rotationOf(camera.view.inverse)},
        {"g_WorldNormalMatrix", rotationOf(identityMatrix)},
        {"g_WorldMatrixInverseTranspose", rotationOf(identityMatrix)},
        {"g_ViewPort", {0, 0, width, height}},
        {"g_CameraPosition", listOf(camera.back * eyeDistance)},
        {"g_CameraDirection", listOf(-camera.back)},
        {"g_CameraLeft", listOf(-camera.right)},
        {"g_CameraUp", listOf(camera.up)},
        {"g_FrustumNearFar", {nearPlane, farPlane}},
        {"g_Resolution", {width, height}},
        {"g_ResolutionInverse", {1 / width, 1 / height}},
        {"g_Aspect", {width / height}},
        {"g_Time", {scene.time}},
        {"g_Tpf", {1.0 / 60}},
        {"g_FrameRate", {60}},
    };
    const auto addMatrix = [&](const std::string& name, const Transform& transform) {
        values[fmt::format("g_{}Matrix", name)].assign(transform.forward.begin(), transform.forward.end());
        values[fmt::format("g_{}MatrixInverse", name)].assign(transform.inverse.begin(), transform.inverse.end());
    };
    // The shape stands at the origin, so model space is world space.
    addMatrix("World", {});
    addMatrix("Projection", camera.projection);
    for (const std::string from : {"", "World"}) {
        addMatrix(from + "View", camera.view);
        addMatrix(from + "ViewProjection", camera.projection * camera.view);
    }
    addLights(values, camera, scene.lightMode);
    return values;
}

} // namespace shaderbake::preview
