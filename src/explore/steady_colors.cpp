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

std::shared_ptr<const ShadingCurve> steadyCurve(const std::shared_ptr<const ShadingCurve>& shown,
                                                const ShadingCurve& fitting, double count) {
  const auto agreeAt = [&](double at) {
    return std::abs(std::log(rateAt(*shown, at) / rateAt(fitting, at))) < std::log(kLargestRatio);
  };
  if (agreeAt(count) && agreeAt(count + kTripsAhead / rateAt(fitting, count))) return shown;
  auto shifted = std::make_shared<ShadingCurve>(fitting);
  const double shift = std::remainder(shown->tripsAt(count) - fitting.tripsAt(count), 1);
  shifted->shift(shift);
  return shifted;
}

}  // namespace mandelreel::explore
