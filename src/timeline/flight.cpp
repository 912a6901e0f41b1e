#include "timeline/flight.h"

#include <numbers>

namespace mandelreel {
namespace {

/// Past this, e^−x is lost beside e^x.
constexpr double kLargeAngle = 40;

Wide halfExp(double x) { return Wide::fromLog2(x * std::numbers::log2e - 1); }
Wide wideCosh(double x) { return std::abs(x) < kLargeAngle ? Wide(std::cosh(x)) : halfExp(std::abs(x)); }
Wide wideSinh(double positive) {
  return positive < kLargeAngle ? Wide(std::sinh(positive)) : halfExp(positive);
}

double wideAsinh(Wide x) {
  constexpr int64_t kLargeExponent = 60;
  if (x.exponent() < kLargeExponent) return std::asinh(x.toDouble());
  return std::copysign((x.log2() + 1) * std::numbers::ln2, x.mantissa());
}

}  // namespace

Flight::Flight(Wide distance, Wide startRadius, Wide endRadius)
    : distance_(distance), startRadius_(startRadius), endRadius_(endRadius) {
  const Wide widening = (endRadius - startRadius) * (endRadius + startRadius), span = distance * distance;
  startAngle_ = -wideAsinh((widening + span) / (startRadius * distance * 2));
  endAngle_ = -wideAsinh((widening - span) / (endRadius * distance * 2));
}

Wide Flight::radiusAt(double progress) const {
  const Wide falloff = wideCosh(std::lerp(startAngle_, endAngle_, progress));
  return progress < 0.5 ? startRadius_ * (wideCosh(startAngle_) / falloff)
                        : endRadius_ * (wideCosh(endAngle_) / falloff);
}

WayPoint Flight::wayPointAt(double progress) const {
  const double sweep = std::max(0.0, endAngle_ - startAngle_);
  const Wide radius = radiusAt(progress);
  const Wide gone = radius * wideSinh(sweep * progress) / wideCosh(startAngle_);
  const Wide left = radius * wideSinh(sweep * (1 - progress)) / wideCosh(endAngle_);
  return {left < gone, std::min(gone, left) / distance_};
}

}  // namespace mandelreel
