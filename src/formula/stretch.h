#pragma once

#include <array>
#include <complex>

namespace mandelreel {

/// A real 2 × 2 matrix, row by row, that acts on complex numbers as on pairs.
struct Matrix2 {
  std::array<double, 4> m{1, 0, 0, 1};

  /// Multiplication by `z`.
  static Matrix2 times(std::complex<double> z) { return {{z.real(), -z.imag(), z.imag(), z.real()}}; }

  double determinant() const { return m[0] * m[3] - m[1] * m[2]; }
  Matrix2 transposed() const { return {{m[0], m[2], m[1], m[3]}}; }
  Matrix2 inverse() const { return Matrix2{{m[3], -m[1], -m[2], m[0]}} * (1 / determinant()); }
  /// The most by which it lengthens anything.
  double longest() const {
    return (std::hypot(m[0] + m[3], m[2] - m[1]) + std::hypot(m[0] - m[3], m[2] + m[1])) / 2;
  }

  std::complex<double> operator()(std::complex<double> z) const {
    return {m[0] * z.real() + m[1] * z.imag(), m[2] * z.real() + m[3] * z.imag()};
  }
  friend Matrix2 operator*(const Matrix2& a, const Matrix2& b) {
    return {{a.m[0] * b.m[0] + a.m[1] * b.m[2], a.m[0] * b.m[1] + a.m[1] * b.m[3],
             a.m[2] * b.m[0] + a.m[3] * b.m[2], a.m[2] * b.m[1] + a.m[3] * b.m[3]}};
  }
  friend Matrix2 operator*(const Matrix2& a, double k) {
    return {{a.m[0] * k, a.m[1] * k, a.m[2] * k, a.m[3] * k}};
  }
  friend Matrix2 operator+(const Matrix2& a, const Matrix2& b) {
    return {{a.m[0] + b.m[0], a.m[1] + b.m[1], a.m[2] + b.m[2], a.m[3] + b.m[3]}};
  }
  friend bool operator==(const Matrix2&, const Matrix2&) = default;
};

/// Lengthens by `factor` along the direction `angle`, in degrees, and shortens by as much across it.
struct Stretch {
  double factor = 1, angle = 0;

  /// The logarithm of its matrix is [a, b; b, −a]; this is a + bi = ln(factor)·e^(2i·angle). Stretches blend
  /// along straight lines in it.
  std::complex<double> logarithm() const;
  static Stretch fromLogarithm(std::complex<double> logarithm);
  Matrix2 matrix() const;
  /// The factor or its inverse, whichever is above 1.
  double strength() const { return factor > 1 ? factor : 1 / factor; }
  friend bool operator==(Stretch, Stretch) = default;
};

/// How offsets on the screen, y up, lie in the plane: mirrored, then stretched, then turned.
struct Orientation {
  double rotation = 0;  ///< degrees
  bool flip = false;
  Stretch stretch;

  Matrix2 matrix() const;
  /// The one whose matrix is a positive multiple of this one.
  static Orientation of(const Matrix2& screenToPlane);
};

}  // namespace mandelreel
