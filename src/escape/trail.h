#pragma once

#include <algorithm>
#include <complex>

namespace mandelreel {

/// What an orbit's last steps leave behind. Each z is added before the step from it:
///
///   stripes ← λ·stripes + (1 − λ)·cos²(2·arg z)
///   trap    ← max(μ·trap, 1 − min(|x|, |y|) / width)
///
/// A sample blends the values before and after its first z past the bailout by its fraction. At the edge of a
/// band, one side's "after" is the other's "before", so there is no seam.
struct Trail {
  static constexpr double kStripeFade = 0.8, kTrapFade = 0.87;  // λ and μ
  static constexpr double kTrapWidth = 0.3;
  /// Older steps weigh under 0.2%, which is under half a step of 8-bit colour.
  static constexpr int kMemory = 48;
  /// A mean of many stripes stays near ½. This spreads it over most of 0 to 1.
  static constexpr double kStripeGain = 1.6;

  double stripes = 0.5, trap = 0;

  void add(std::complex<double> z) {
    const double xx = z.real() * z.real(), yy = z.imag() * z.imag(), cosine = (xx - yy) / (xx + yy + 1e-300);
    stripes = kStripeFade * stripes + (1 - kStripeFade) * cosine * cosine;
    trap = std::max(kTrapFade * trap, 1 - std::min(std::abs(z.real()), std::abs(z.imag())) / kTrapWidth);
  }
};

}  // namespace mandelreel
