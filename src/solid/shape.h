#pragma once

#include <vector>

#include "solid/settings.h"

namespace mandelreel::solid {

/// A bulb's formula, with everything that follows from its power worked out.
struct Shape {
  /// `closeness` is how many times the camera has halved its distance from the surface; `auto` iterations
  /// grow with it.
  explicit Shape(const SolidSettings& settings, double closeness = 0);

  bool julia;
  double power;
  int wholePower;  ///< the power, if multiplication reaches it faster than trigonometry; else 0
  Vec3 c;
  bool insideOut;
  double iterations;  ///< with `auto` worked out, which need not be whole

  /// An orbit is followed until it passes this radius, beyond which its course is known.
  double escapeRadius = 0;
  /// A point is outside if ln r exceeds `limits[k]` after k applications of the power. The limits grow by the
  /// power at each step, so they all describe one smooth surface, even for a fractional number of steps.
  std::vector<double> limits;
  double lastStepShare = 1;  ///< the fractional part of that number, in (0, 1]

  double boundingRadius = 0;            ///< nothing of the set lies further from the origin
  double extent = 0;                    ///< a closer estimate of that, which changes smoothly with the power
  double coreRadius = 0;                ///< everything nearer to the origin is in the set
  double innerTrap = 0, outerTrap = 0;  ///< most orbit traps on the surface lie between these
};

}  // namespace mandelreel::solid
