#pragma once

#include <random>

#include "director/glance.h"
#include "escape/minibrot.h"

namespace mandelreel {

/// Numbers that depend on the seed alone, whatever the standard library.
class Dice {
 public:
  explicit Dice(uint64_t seed) : engine_(seed) {}
  double between(double least, double most) {
    return std::lerp(least, most, static_cast<double>(engine_() >> 11) * 0x1p-53);
  }
  size_t below(size_t count) { return engine_() % count; }

 private:
  std::mt19937_64 engine_;
};

/// A view on the way, and what it shows.
struct Spot {
  DecimalComplex center;
  double depth = 0;           ///< log₂ of the zoom
  std::complex<double> skew;  ///< as findSkew gives it
  Glance glance = {};
};

/// What a step looks for.
struct Taste {
  double counts = 0;                   ///< the median; 0 is any
  double nearest = 0, farthest = 1.1;  ///< from the middle, in radii
  double inside = 0;                   ///< the share of the view that may be inside the set
  double busy = 0;                     ///< as in Glance; 0 is any that is not sparse
  double calm = 0.3;                   ///< how much it minds grain
};

/// Moves about in the set, a view at a time. Its answers do not depend on the number of threads.
class Prospector {
 public:
  /// The context must outlive it.
  Prospector(const Formula& formula, const WorkContext& context) : formula_(formula), context_(context) {}

  /// Fills in the glance.
  Spot look(Spot spot);
  /// The best of several views `octaves` deeper. Nothing if `from` shows no edge of the set.
  std::optional<Spot> step(const Spot& from, double octaves, const Taste& taste, Dice& dice);
  /// The one of the lowest period near the middle.
  std::optional<Minibrot> minibrotIn(const Spot& spot) const;
  /// The view of this depth on the way to a minibrot, from where it was found onward.
  Spot approach(const Minibrot& minibrot, double depth);
  /// The view on the way to `minibrot` in which `pattern` comes again, doubled `doublings` times.
  Spot echoOf(const Spot& pattern, const Minibrot& minibrot, int doublings);

 private:
  PlaneSpec planeOf(const Spot& spot) const;
  Spot look(Spot spot, const Anchor& anchor, double counts);

  Formula formula_;
  const WorkContext& context_;
  OrbitCache orbits_;
};

}  // namespace mandelreel
