#pragma once

#include "solid/hits.h"
#include "solid/paint.h"

namespace mandelreel::solid {

/// The light that leaves the surface along each ray that hit it, before tone mapping. `rays` and `hits`
/// hold the hits only.
std::vector<Rgb> lightSurface(const View& view, const Paint& paint, std::span<const Ray> rays,
                              std::span<const Sighting> hits, Kernels& kernels);

}  // namespace mandelreel::solid
