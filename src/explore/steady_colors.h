#pragma once

#include <memory>

#include "color/shading_curve.h"

// Automatic colours as the user moves about. `count` is one that is typical of the view.
namespace mandelreel::explore {

/// Whether two curves spread the palette about as fast.
bool spreadAlike(const ShadingCurve& a, const ShadingCurve& b, double count);

/// `fitting`, shifted so that `count` keeps the colour that it has in `shown`.
std::shared_ptr<const ShadingCurve> inPhaseWith(const ShadingCurve& shown, const ShadingCurve& fitting,
                                                double count);

}  // namespace mandelreel::explore
