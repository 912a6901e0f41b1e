#pragma once

#include <cstdint>
#include <string>

#include "formula/formula.h"

namespace mandelreel {

enum class JuliaKind { Dust, Solid, Dendritic };

/// From the orbit of 0: dust if it escapes, solid if it is drawn into a cycle, and dendritic if it does
/// neither within `iterations` (a million at most), as on the boundary of the Mandelbrot set.
JuliaKind juliaKind(const Formula& formula, int64_t iterations);

/// "dust", "solid" or "dendritic"
std::string nameOf(JuliaKind kind);

}  // namespace mandelreel
