#pragma once

#include <vector>

#include "core/wide.h"
#include "escape/trail.h"

namespace mandelreel {

/// (x + iy) × 2^exponent
struct Scaled {
  double x = 0, y = 0;
  int64_t exponent = 0;
};

/// Brent's method, on the values at which one point is rebased.
struct CycleWatch {
  Scaled saved;
  uint64_t passes = 0;

  /// Whether z, of this `norm`, is the saved one to 32 bits, which chance does not bring about.
  bool sees(Scaled z, double norm) {
    const double scale = powerOfTwo(saved.exponent - z.exponent);
    const double x = saved.x * scale - z.x, y = saved.y * scale - z.y;
    if (passes > 0 && x * x + y * y <= norm * 0x1p-64) return true;
    if (std::has_single_bit(++passes)) saved = z;
    return false;
  }
};

/// The points that wait to set out along one orbit.
class WaitingRoom {
 public:
  struct Point {
    Scaled z;
    double dx = 0, dy = 0;  ///< the derivative, on the scale of z
    int64_t size = 0;       ///< log₂ |z|, roughly
    uint32_t index = 0;
  };

  bool empty() const { return waiting_.empty(); }
  void clear() { waiting_.clear(); }
  void add(uint32_t index, Scaled z, std::complex<double> derivative) {
    const double size = std::max(std::abs(z.x), std::abs(z.y));
    // Field by field: a whole Point would be copied in wide loads, which stall on the narrow stores before
    // them.
    Point& point = waiting_.emplace_back();
    point.z.x = z.x;
    point.z.y = z.y;
    point.z.exponent = z.exponent;
    point.dx = derivative.real();
    point.dy = derivative.imag();
    point.size = z.exponent + (size > 0 ? Wide(size).exponent() : 0);
    point.index = index;
  }

  /// Empties the room into a queue, largest first. Returns its length.
  size_t lineUp();
  const Point& inLine(size_t place) const { return leaving_[order_[place]]; }

 private:
  std::vector<Point> waiting_, leaving_;
  std::vector<uint32_t> order_;
};

}  // namespace mandelreel
