#pragma once

#include "formula/fold.h"
#include "scene/parameters.h"

namespace mandelreel {

/// A value of the scene's `fractal`.
struct Fractal {
  std::string_view name;
  Scope scope = kParameterPlane;
  Fold fold = Fold::None;  ///< of those in the plane

  friend bool operator==(const Fractal&, const Fractal&) = default;
};

/// The first is the default.
inline constexpr Fractal kFractals[] = {
    {"mandelbrot"},
    {"julia", kJuliaPlane},
    {"burning_ship", kParameterPlane, Fold::Absolute},
    {"tricorn", kParameterPlane, Fold::Conjugate},
    {"mandelbulb", kMandelbulb},
    {"juliabulb", kJuliabulb},
};

}  // namespace mandelreel
