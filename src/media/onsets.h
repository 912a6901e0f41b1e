#pragma once

#include <span>
#include <vector>

namespace mandelreel {

/// Finds where notes and strokes begin, by spectral flux: the sum over some bands of the rise in the
/// logarithm of their level. An onset is a peak of the flux that stands out from its surroundings.
class OnsetFinder {
 public:
  /// `rate` is in spectra per second.
  explicit OnsetFinder(double rate) : rate_(rate) {}

  /// The next spectrum: the amplitude in each band, where a tone at full scale has about 1.
  void add(std::span<const double> bands);
  /// In seconds from the first spectrum.
  std::vector<double> onsets() const;

 private:
  double rate_;
  std::vector<double> held_, flux_;
};

}  // namespace mandelreel
