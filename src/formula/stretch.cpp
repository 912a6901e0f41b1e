#include "formula/stretch.h"

#include <numbers>

namespace mandelreel {

namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;
constexpr Matrix2 kMirror{{1, 0, 0, -1}};

Matrix2 turnOf(double degrees) {
  return Matrix2::times(std::polar(1.0, std::remainder(degrees, 360) * kRadiansPerDegree));
}

}  // namespace

std::complex<double> Stretch::logarithm() const {
  return std::log(factor) * std::polar(1.0, 2 * angle * kRadiansPerDegree);
}

Stretch Stretch::fromLogarithm(std::complex<double> logarithm) {
  return {std::exp(std::abs(logarithm)), std::arg(logarithm) / 2 / kRadiansPerDegree};
}

Matrix2 Stretch::matrix() const {
  return factor == 1 ? Matrix2() : turnOf(angle) * Matrix2{{factor, 0, 0, 1 / factor}} * turnOf(-angle);
}

Matrix2 Orientation::matrix() const {
  return turnOf(rotation) * stretch.matrix() * (flip ? kMirror : Matrix2());
}

Orientation Orientation::of(const Matrix2& screenToPlane) {
  // Any matrix is w → p·w + q·conj(w). A turn by arg p after a stretch has |q| / |p| = tanh ln factor.
  const bool flip = screenToPlane.determinant() < 0;
  const auto [a, b, c, d] = (flip ? screenToPlane * kMirror : screenToPlane).m;
  const std::complex<double> p(a + d, c - b), q(a - d, c + b);
  const double amount = std::atanh(std::min(std::abs(q) / std::abs(p), 1 - 1e-15));
  return {std::arg(p) / kRadiansPerDegree, flip,
          Stretch::fromLogarithm(std::polar(amount, std::arg(q) - std::arg(p)))};
}

}  // namespace mandelreel
