#pragma once

#include "solid/paint.h"

namespace mandelreel::solid {

/// The glowing fog along each ray.
std::vector<Shown> fogAlong(const View& view, const Paint& paint, std::span<const Ray> rays,
                            Kernels& kernels);

/// The same for a tile's pixels, row by row, with no more rays than the picture's detail needs.
std::vector<Shown> volumeLight(const View& view, const Paint& paint, const Tile& tile, Kernels& kernels);

}  // namespace mandelreel::solid
