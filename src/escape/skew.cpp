#include "escape/skew.h"

#include "escape/scout.h"

namespace mandelreel {

std::optional<std::complex<double>> findSkew(const Formula& formula, const DecimalComplex& center,
                                             Wide radius, Stretch guess, const Anchor& anchor,
                                             OrbitCache& orbits, const WorkContext& context) {
  constexpr int kPoints = 12;
  // A point that has not told by then is inside, or too dear to ask.
  constexpr int64_t kLongestOrbit = 1 << 22, kMostMoves = 20'000;
  constexpr double kGoldenAngle = 2.399963229728653;
  // A conformal formula has no skew.
  if (formula.isConformal() || !formula.hasWholePower()) return 0;
  const Reference reference = orbits.get(formula, anchor.center, anchor.radius, kLongestOrbit, context);
  const WideComplex shift = (center - anchor.center).toWide();
  const double logRadius = radius.log2();
  std::complex<double> sum;
  int count = 0;
  for (int i = 0; i < kPoints; ++i) {
    const std::complex<double> place =
        guess.matrix()(std::polar(std::sqrt((i + 1.0) / kPoints), i * kGoldenAngle));
    Scout scout(formula, reference, shift + widened(place) * radius, radius * 0x1p-8);
    const auto hasSpread = [&] { return scout.derivative.logNarrowest() + logRadius > 2; };
    for (int64_t moves = 0; moves < kMostMoves && scout.steps < kLongestOrbit && !scout.isCaught() &&
                            !scout.hasEscaped() && !hasSpread();
         ++moves)
      scout.advance(kLongestOrbit);
    context.cancel->check();
    if ((!scout.hasEscaped() && !hasSpread()) || scout.derivative.logNarrowest() < -1e14) continue;
    // J⁻¹ = S·R, with S the stretch that is wanted; its transpose has the form that Orientation reads.
    const Orientation parts = Orientation::of(scout.derivative.scaled.inverse().transposed());
    sum += parts.flip ? std::conj(parts.stretch.logarithm()) : parts.stretch.logarithm();
    ++count;
  }
  return count == 0 ? std::nullopt : std::optional(sum / static_cast<double>(count));
}

}  // namespace mandelreel
