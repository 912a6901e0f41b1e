#pragma once

#include "core/cancel.h"
#include "escape/batch.h"
#include "formula/formula.h"

namespace mandelreel {

/// Iterates each point in multiprecision, from nothing. Right for every formula and depth, and very slow.
void iterateInMultiprecision(const Formula& formula, const DecimalComplex& origin, int64_t limit,
                             const Points& points, Derivative derivative, Escapes& out, const Cancel& cancel);

}  // namespace mandelreel
