#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "formula/fold.h"
#include "formula/steps.h"
#include "scene/parameters.h"

namespace mandelreel {

/// A value of the scene's `fractal`.
struct Fractal {
  std::string_view name;
  Scope scope = kParameterPlane;
  std::string_view step = "mandelbrot";  ///< of those in the plane, as parseStep reads it

  friend bool operator==(const Fractal&, const Fractal&) = default;
};

/// Release 0.1.0 had this many, and its work folders know them by their place.
constexpr size_t kReleasedFractals = 6, kReleasedSteps = 3;

inline constexpr Fractal kListedFractals[] = {
    {"mandelbrot"},
    {"julia", kJuliaPlane},
    {"burning_ship", kParameterPlane, "burning_ship"},
    {"tricorn", kParameterPlane, "tricorn"},
    {"mandelbulb", kMandelbulb},
    {"juliabulb", kJuliabulb},
    {"mandelbox", kMandelbox},
    {"menger", kMenger},
};

/// Those above, and then every other named step. The first is the default.
inline constexpr auto kFractals =
    []<size_t... Listed, size_t... Other>(std::index_sequence<Listed...>, std::index_sequence<Other...>) {
  return std::array{kListedFractals[Listed]...,
                    Fractal{kNamedSteps[kReleasedSteps + Other].name, kParameterPlane,
                            kNamedSteps[kReleasedSteps + Other].name}...};
}
(std::make_index_sequence<std::size(kListedFractals)>(),
 std::make_index_sequence<std::size(kNamedSteps) - kReleasedSteps>());

}  // namespace mandelreel
