#pragma once

#include <optional>
#include "escape/big_complex.h"
#include "escape/digit_orbit.h"
#include "escape/linear_step.h"

namespace mandelreel {

struct OrbitRequest {
  Formula formula;
  DecimalComplex start, c;
  /// The smallest distance that the orbit must resolve: of c for a Mandelbrot set; for a Julia set, of the
  /// start, or of the second point when the start is 0.
  Wide radius;
  /// Whether this is the orbit of 0, onto which points are rebased.
  bool critical = true;
  /// Which of the formula's steps comes first.
  int64_t phase = 0;
};

/// Follows one orbit in multiprecision, with no more bits than matter.
///
/// Beside z it carries the image of a disc of the requested radius: disc ← rate(z)·disc + radius. An error of
/// z that is 2⁻⁵⁶ of the disc's width stays that small beside it ever after, since both go through the same
/// rates. So each step needs only the bits that resolve the disc, and they grow fewer as it grows.
class Walker {
 public:
  explicit Walker(const OrbitRequest& request);

  /// Shares long products with a second thread, if one is free beside `jobs` busy ones like this.
  void fitThreads(size_t jobs) { stepper_.keepPartner(Partner::hasRoomFor(jobs)); }

  /// From here on, `digits` holds the point, if that is faster, and of `z` only the precision counts.
  void preferDigits();
  /// Goes on from what DigitOrbit::save gave, on whichever processor.
  void restoreDigits(std::string_view bytes);

  void step();
  /// log₂ of the disc's width in its narrowest direction.
  double logWidth() const;
  const std::vector<Wide>& creases() const { return stepper_.creases(); }
  /// At the start.
  int64_t mostBits() const { return c_.bits(); }

  const OrbitRequest request;
  int64_t steps = 0;
  BigComplex z;
  std::optional<DigitOrbit> digits;
  WideComplex rounded;  ///< z
  WideMatrix disc;
  WideMatrix growth = WideMatrix::identity();  ///< the derivative by z₁

 private:
  int64_t bitsFor(double logWidth) const;

  BigStepper stepper_{request.formula};
  BigComplex c_{64};
  bool conformal_ = request.formula.isConformal();
};

/// log₂ of the narrowest disc that a Walker follows. A Julia view that passes near 0 is raised to the power
/// there, and an orbit that is drawn in further than this is in a cycle.
double logNarrowestDisc(const OrbitRequest& request);

}  // namespace mandelreel
