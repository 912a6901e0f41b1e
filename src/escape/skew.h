#pragma once

#include <optional>

#include "escape/sampler.h"
#include "formula/stretch.h"

namespace mandelreel {

/// The logarithm of the stretch, in the plane's own axes, that makes the set's small shapes round in a view
/// of this `radius` about `center`. Nothing if no point of it tells.
///
/// Where a view has grown as large as its orbit, it shows an undistorted piece of the set through the
/// derivative J. The skew is the part of J⁻¹ that is no turn and no scale, averaged over some points of the
/// view. `guess` is that of a view a little further out, and places the points.
std::optional<std::complex<double>> findSkew(const Formula& formula, const DecimalComplex& center,
                                             Wide radius, Stretch guess, const Anchor& anchor,
                                             OrbitCache& orbits, const WorkContext& context);

}  // namespace mandelreel
