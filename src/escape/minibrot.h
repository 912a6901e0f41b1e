#pragma once

#include <cstdint>
#include <optional>

#include "core/work_context.h"
#include "formula/formula.h"

namespace mandelreel {

struct Minibrot {
  int64_t period = 0;
  DecimalComplex center;  ///< the nucleus, with digits to spare for `zoom`
  Wide size;              ///< relative to the whole set
  Wide zoom;              ///< frames it
  double rotation = 0;    ///< degrees that show it lying like the whole set
};

/// The minibrot of the lowest period whose nucleus is in a view of half-height `radius`, or nothing if the
/// whole view escapes or none shows up to period `limit`. Throws InputError unless the formula is a
/// Mandelbrot set's at a whole power.
std::optional<Minibrot> findMinibrot(const Formula& formula, const DecimalComplex& center, Wide radius,
                                     double aspect, double rotation, int64_t limit,
                                     const WorkContext& context = {});

}  // namespace mandelreel
