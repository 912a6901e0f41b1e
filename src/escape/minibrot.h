#pragma once

#include <optional>

#include "core/errors.h"
#include "core/work_context.h"
#include "formula/formula.h"
#include "formula/stretch.h"

namespace mandelreel {

/// A small copy of the whole set, round a c whose orbit of 0 comes back to 0.
struct Minibrot {
  int64_t period = 0;       ///< in steps; a multiple of the formula's phases
  DecimalComplex center;    ///< the nucleus, with digits to spare for `zoom`
  Wide size;                ///< relative to the whole set
  Wide zoom;                ///< frames it
  Orientation orientation;  ///< shows it lying like the whole set
};

/// A rectangle of the plane.
struct SearchArea {
  DecimalComplex center;
  Wide radius;  ///< half its height
  double aspect = 1;
  Orientation orientation = {};
};

/// Newton's method has lost a nucleus that the search had seen.
class UnsettledNucleus : public Error {
 public:
  using Error::Error;
};

/// Throws InputError for a Julia set, and for a power that is not whole.
void requireMinibrots(const Formula& formula);

/// The minibrot of the lowest period whose nucleus is in the area, or nothing if all of it escapes or none
/// shows up to period `limit`. Throws as `requireMinibrots` does, or UnsettledNucleus.
std::optional<Minibrot> findMinibrot(const Formula& formula, const SearchArea& area, int64_t limit,
                                     const WorkContext& context = {});

/// Newton's method from a `guess` that is within about `error` of a nucleus of this period, which is the only
/// one within `reach`. Nothing if it does not settle.
std::optional<Minibrot> polishMinibrot(const Formula& formula, int64_t period, DecimalComplex guess,
                                       Wide error, Wide reach, const WorkContext& context = {});

}  // namespace mandelreel
