#pragma once

#include "solid/view.h"

namespace mandelreel::solid {

/// The glowing fog along each of the tile's rays, before tone mapping.
std::vector<CloudResult> gatherCloud(const View& view, const Paint& paint, std::span<const Ray> rays,
                                     Kernels& kernels);

}  // namespace mandelreel::solid
