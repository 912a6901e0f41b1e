#pragma once

#include <vector>

#include "color/palette.h"
#include "core/film_curve.h"
#include "solid/view.h"

namespace mandelreel::solid {

/// Light as it will be shown, multiplied by its alpha.
struct Shown {
  Rgb light;
  float alpha = 0;
  float defocus = 0;  ///< as `Camera::defocus` gives it

  /// For sums of samples, in which the defocus means nothing.
  void add(const Shown& other) {
    light = light + other.light;
    alpha += other.alpha;
  }
};

/// How a solid's light is coloured and gathered.
struct Paint {
  Paint(const View& view, std::vector<Rgb> colors, double shift = 0, Response film = Response::Film,
        bool hasAlpha = false);

  Rgb at(double trips) const { return colorOnTrip(trip, trips + offset); }

  /// Through the response.
  Rgb asShown(Rgb light) const;

  std::vector<Rgb> trip;  ///< once round the palette
  double offset;
  /// Samples, fog and the background are mixed as they will be shown, or one bright sample would outweigh the
  /// rest of its pixel.
  Response response;
  bool transparent;  ///< leaves out the background
  Cloud cloud;       ///< for the volume style
};

}  // namespace mandelreel::solid
