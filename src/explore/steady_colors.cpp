#include "explore/steady_colors.h"

#include <cmath>

namespace mandelreel::explore {
namespace {

constexpr double kLargestRatio = 2.5;
/// The crowded counts near the set lie some trips on, and turn to noise first.
constexpr double kTripsAhead = 4;

double rateAt(const ShadingCurve& curve, double count) {
  return curve.tripsAt(count + 1) - curve.tripsAt(count);
}

}  // namespace

bool spreadAlike(const ShadingCurve& a, const ShadingCurve& b, double count) {
  const auto agreeAt = [&](double at) {
    return std::abs(std::log(rateAt(a, at) / rateAt(b, at))) < std::log(kLargestRatio);
  };
  return agreeAt(count) && agreeAt(count + kTripsAhead / rateAt(b, count));
}

std::shared_ptr<const ShadingCurve> inPhaseWith(const ShadingCurve& shown, const ShadingCurve& fitting,
                                                double count) {
  auto shifted = std::make_shared<ShadingCurve>(fitting);
  shifted->shift(shown.tripsAt(count) - fitting.tripsAt(count));
  return shifted;
}

}  // namespace mandelreel::explore
