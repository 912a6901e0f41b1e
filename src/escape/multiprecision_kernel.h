#pragma once

#include "escape/direct.h"

namespace mandelreel {

/// Iterates each point in multiprecision, from nothing. Right for every formula and depth, and very slow.
void iterateInMultiprecision(const DirectJob& job, const DecimalComplex& origin, const Points& points,
                             Wanted wanted, Samples& out, const Cancel& cancel);

}  // namespace mandelreel
