#include "timeline/guidance.h"

#include <algorithm>
#include <cmath>

namespace mandelreel {
namespace {

/// The map w → p·w + q·conj(w), with |p|² − |q|² = 1.
struct AreaKeepingMap {
  std::complex<double> p, q;

  static AreaKeepingMap of(std::complex<double> skew) {
    return {std::cosh(std::abs(skew)), std::polar(std::sinh(std::abs(skew)), std::arg(skew))};
  }
  /// Of the stretch S for which this is S·turn.
  std::complex<double> skew() const { return std::polar(std::asinh(std::abs(q)), std::arg(q) + std::arg(p)); }
  friend AreaKeepingMap operator*(const AreaKeepingMap& a, const AreaKeepingMap& b) {
    return {a.p * b.p + a.q * std::conj(b.q), a.p * b.q + a.q * std::conj(b.p)};
  }
};

}  // namespace

PaceWarp::PaceWarp(std::vector<double> speeds) : speeds_(std::move(speeds)), shares_{0} {
  for (size_t i = 1; i < speeds_.size(); ++i)
    shares_.push_back(shares_.back() + (speeds_[i - 1] + speeds_[i]) / 2);
  const double total = shares_.back();
  for (double& share : shares_) share /= total;
  for (double& speed : speeds_) speed *= static_cast<double>(speeds_.size() - 1) / total;
}

double PaceWarp::operator()(double progress) const {
  const auto steps = static_cast<double>(speeds_.size() - 1);
  const double position = std::clamp(progress, 0.0, 1.0) * steps;
  const size_t step = std::min(static_cast<size_t>(position), speeds_.size() - 2);
  const double into = position - static_cast<double>(step);
  return shares_[step] + into * std::lerp(speeds_[step], speeds_[step + 1], into / 2) / steps;
}

std::complex<double> blendSkews(std::complex<double> from, std::complex<double> to, double share) {
  const std::complex<double> way = (AreaKeepingMap::of(-from) * AreaKeepingMap::of(to)).skew();
  return (AreaKeepingMap::of(from) * AreaKeepingMap::of(way * share)).skew();
}

std::complex<double> SkewCourse::at(double time) const {
  if (time <= start || skews.size() == 1) return skews.front();
  if (time >= end) return skews.back();
  const double position = (time - start) / (end - start) * static_cast<double>(skews.size() - 1);
  const auto knot = static_cast<size_t>(std::llround(position));
  const double past = position - static_cast<double>(knot);
  if (knot == 0) return blendSkews(skews[0], skews[1], past);
  if (knot + 1 == skews.size()) return blendSkews(skews[knot], skews[knot - 1], -past);
  return blendSkews(blendSkews(skews[knot], skews[knot - 1], (0.5 - past) / 2),
                    blendSkews(skews[knot], skews[knot + 1], (0.5 + past) / 2), 0.5 + past);
}

}  // namespace mandelreel
