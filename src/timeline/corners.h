#pragma once

#include <complex>
#include <functional>
#include <vector>

namespace mandelreel {

/// Where two moves of the centre meet, each has its own velocity. Within w seconds of such a key, this adds
///
///   (v − v±) · τ · (1 − |τ| / w)²   radii,
///
/// where τ is the time since the key, v± is the velocity on that side, and v is the one that both sides agree
/// on. The term is zero at the key, and its slope there is just what the side lacks.
class Corners {
 public:
  /// One of the two moves that meet.
  struct Side {
    double time = 0;     ///< of the key; at the end of a loop, the two sides differ in it
    double seconds = 0;  ///< the length of the move
    bool yields = true;  ///< false keeps its course, and the other side adapts
  };
  /// The way from the centre at the first time to that at the second, in radii of the first.
  using Travel = std::function<std::complex<double>(double, double)>;

  /// In order of time. Does nothing where the velocities agree, or differ as at a cut.
  void round(const Side& before, const Side& after, const Travel& travel);

  bool any() const { return !bends_.empty(); }
  /// In radii.
  std::complex<double> offsetAt(double time) const;

 private:
  struct Bend {
    double start = 0, end = 0, key = 0;
    std::complex<double> lack;
  };
  std::vector<Bend> bends_;
};

}  // namespace mandelreel
