#pragma once

#include <complex>
#include <memory>
#include <mutex>
#include <vector>

#include "timeline/timeline.h"

namespace mandelreel {

/// A map in the corner of a Julia set's picture: its formula's Mandelbrot set, the path of c, and where c is
/// now. Safe on any thread.
class Inset {
 public:
  Inset(const Timeline& timeline, Size picture);

  void draw(Image& picture, const Formula& formula) const;

 private:
  /// In pixels from the map's top left corner.
  std::complex<double> placeOf(std::complex<double> c) const;
  std::shared_ptr<const Image> mapFor(const Formula& set) const;
  Image drawMap(const Formula& set) const;

  int side_;
  std::vector<std::complex<double>> path_;
  std::complex<double> center_;
  double width_ = 0;  ///< of the map, in the plane

  mutable std::mutex mutex_;
  mutable std::shared_ptr<const Image> map_;
  mutable Formula mapped_;
};

}  // namespace mandelreel
