#pragma once

#include "bulb/view.h"

namespace mandelreel::bulb {

/// The glowing fog along each of the tile's rays, before tone mapping.
std::vector<CloudResult> gatherCloud(const View& view, const Paint& paint, std::span<const Ray> rays,
                                     Kernels& kernels);

}  // namespace mandelreel::bulb
