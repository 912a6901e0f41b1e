#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "core/image.h"

namespace mandelreel {

/// Filters `colors` across and along its rows, and packs the result as texels. `colors` has `margin` more
/// columns on either side than the result, and as many more rows as the filter needs. It is overwritten.
void filterToTexels(Image& colors, int margin, std::span<const float> filter,
                    const std::function<int32_t*(int row)>& rowOf);

}  // namespace mandelreel
