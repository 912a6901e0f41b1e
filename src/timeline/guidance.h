#pragma once

#include <complex>
#include <map>
#include <vector>

namespace mandelreel {

/// An uneven way through a leg of the zoom.
class PaceWarp {
 public:
  /// At least two positive speeds, in any unit, at even steps of the leg's progress.
  explicit PaceWarp(std::vector<double> speeds);

  /// The share of the leg's octaves that is behind at `progress`. Both run from 0 to 1.
  double operator()(double progress) const;
  /// As multiples of the even speed.
  const std::vector<double>& speeds() const { return speeds_; }

 private:
  std::vector<double> speeds_, shares_;
};

/// The stretch over a shot, as logarithms in the plane's own axes, at even steps from its start to its end.
struct SkewCourse {
  double start = 0, end = 0;
  std::vector<std::complex<double>> skews;

  /// A quadratic B-spline, which meets the first and the last.
  std::complex<double> at(double time) const;
};

/// The skew that is `share` of the way from one to the other, on the path that distorts a picture least.
/// A straight line between the logarithms of strong skews strays far from both.
std::complex<double> blendSkews(std::complex<double> from, std::complex<double> to, double share);

/// What a scene leaves to a survey of the set.
struct Guidance {
  std::map<size_t, PaceWarp> paces;  ///< for `pace: auto`, by the leg of the zoom
  std::vector<SkewCourse> skews;     ///< for `stretch: auto`, in order of time
};

}  // namespace mandelreel
