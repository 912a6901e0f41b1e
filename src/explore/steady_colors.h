#pragma once

#include <memory>

#include "color/shading_curve.h"

namespace mandelreel::explore {

/// The colours for a view that the user has moved to, where `count` is typical and `fitting` suits. They stay
/// those `shown` while these spread the palette about as fast. After that they are `fitting`, shifted so that
/// `count` keeps its colour.
std::shared_ptr<const ShadingCurve> steadyCurve(const std::shared_ptr<const ShadingCurve>& shown,
                                                const ShadingCurve& fitting, double count);

}  // namespace mandelreel::explore
