// Just enough vector arithmetic for the preview scene.
#pragma once

#include <cmath>
#include <numbers>

namespace shaderbake::preview {

/// A full circle, in radians.
inline constexpr double turn = 2 * std::numbers::pi;

struct Vec3 {
    double x = 0, y = 0, z = 0;

    Vec3 operator+(Vec3 other) const { return {x + other.x, y + other.y, z + other.z}; }
    Vec3 operator*(double factor) const { return {x * factor, y * factor, z * factor}; }
    Vec3 operator-() const { return *this * -1; }
};

inline double dot(Vec3 a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

inline Vec3 cross(Vec3 a, Vec3 b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline Vec3 normalize(Vec3 v) {
    return v * (1 / std::sqrt(dot(v, v)));
}

inline Vec3 mix(Vec3 from, Vec3 to, double amount) {
    return from * (1 - amount) + to * amount;
}

} // namespace shaderbake::preview
