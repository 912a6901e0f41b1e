#pragma once

#include <algorithm>
#include <cmath>

namespace mandelreel {

struct Vec3 {
  double x = 0, y = 0, z = 0;

  friend Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend Vec3 operator*(Vec3 a, double b) { return {a.x * b, a.y * b, a.z * b}; }
  friend bool operator==(Vec3 a, Vec3 b) = default;
};

inline double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Vec3 cross(Vec3 a, Vec3 b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double length(Vec3 a) { return std::sqrt(dot(a, a)); }
inline Vec3 normalized(Vec3 a) { return a * (1 / length(a)); }
inline Vec3 unitOr(Vec3 vector, Vec3 otherwise) {
  return length(vector) > 1e-100 ? normalized(vector) : otherwise;
}

/// `vector` turned anticlockwise about the unit vector `axis`.
inline Vec3 turnedBy(Vec3 vector, Vec3 axis, double radians) {
  const Vec3 along = axis * dot(axis, vector);
  return along + (vector - along) * std::cos(radians) + cross(axis, vector) * std::sin(radians);
}

/// `vector`, which is at right angles to the unit vector `from`, under the least turn that takes that to
/// `to`.
inline Vec3 carried(Vec3 vector, Vec3 from, Vec3 to) {
  return vector - (from + to) * (dot(vector, to) / std::max(1 + dot(from, to), 1e-12));
}

}  // namespace mandelreel
