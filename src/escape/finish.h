#pragma once

#include <algorithm>
#include <cmath>
#include <complex>

#include "escape/batch.h"
#include "formula/formula.h"

namespace mandelreel {

/// Turns the first z past the bailout into the figures of `Escapes`.
struct Finish {
  static constexpr float kLargestFraction = 0.99999F;

  explicit Finish(const Formula& formula)
      : perLogBailout(1 / (2 * std::log(std::max(formula.bailout, 1.01)))),
        perLogPower(1 / std::log(formula.power)) {}

  double fraction(double norm) const {
    const auto height = static_cast<float>(std::log(std::min(norm, 1e300)) * perLogBailout);
    return std::clamp(1 - std::log(std::max(height, 1.F)) * static_cast<float>(perLogPower), 0.F,
                      kLargestFraction);
  }

  /// slopeX is right for every formula; slopeY only for those that keep angles.
  static void setSlope(Escapes& out, size_t index, std::complex<double> z, std::complex<double> derivative) {
    constexpr double kSteepest = 1e15;
    const double norm = std::norm(z);
    const double scale = 2 / (norm * std::log(std::max(norm, 1.01)));
    double x = (z.real() * derivative.real() + z.imag() * derivative.imag()) * scale;
    double y = (z.imag() * derivative.real() - z.real() * derivative.imag()) * scale;
    const double steepness = std::abs(x) + std::abs(y);
    if (!std::isfinite(steepness)) {
      x = y = kSteepest;
    } else if (steepness > kSteepest) {
      x *= kSteepest / steepness;
      y *= kSteepest / steepness;
    }
    out.slopeX[index] = static_cast<float>(x);
    out.slopeY[index] = static_cast<float>(y);
  }

  double perLogBailout, perLogPower;
};

}  // namespace mandelreel
