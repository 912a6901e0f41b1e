#pragma once

#include <memory>
#include <span>

#include "solid/marching.h"
#include "solid/settings.h"

namespace mandelreel::solid {

/// A solid at one moment: its distance field, and the few facts by which it is framed, lit and coloured. The
/// marcher, the lights and the camera know nothing else of it. Safe on any thread.
class Shape {
 public:
  virtual ~Shape() = default;

  /// The vector code, which `Kernels` calls. Each writes one result for each input.
  virtual void sample(Effort& effort, std::span<const Vec3> points, FieldSample* samples) const = 0;
  virtual void march(Effort& effort, std::span<const Cone> cones, const MarchRule& rule,
                     MarchResult* results) const = 0;
  virtual void gather(Effort& effort, std::span<const Cone> cones, const Cloud& cloud,
                      CloudResult* results) const = 0;

  bool insideOut = false;
  double iterations = 0;      ///< with `auto` worked out, which need not be whole
  bool symmetric = false;     ///< the plane y = 0 halves it
  bool hasCuts = false;       ///< the clearance jumps across surfaces that are large enough to show
  double secondsPerStep = 0;  ///< what one lane's iteration costs in floats, on a reference machine

  double boundingRadius = 0;  ///< nothing of the set lies further from the origin
  double extent = 0;          ///< a closer estimate of that, which changes smoothly with the parameters
  double startingExtent = 0;  ///< the ball that a keyed camera frames when it sets out from `auto`
  double magnitude = 1;       ///< the size of its coordinates, which sets their rounding error
  Vec3 heart;                 ///< a point of the set, where the camera stands in the hollow

  double innerTrap = 0, outerTrap = 0;  ///< most orbit traps on the surface lie between these
  double openGain = 1;     ///< what the clearance gains, at least, with each unit of height over open ground
  double shadowScale = 1;  ///< thins a shadow's cone where the clearance is far under the true distance
  double lampReach = 1;    ///< in the hollow, the distance at which the lamp's light fails
  CloudForm cloud;
};

/// The shape that `settings.fractal` names. `closeness` is how many times the camera has halved its distance
/// from the surface; `auto` iterations grow with it.
std::shared_ptr<const Shape> makeShape(const SolidSettings& settings, double closeness = 0);

/// Each is a file of `shapes/`.
using ShapeMaker = std::shared_ptr<const Shape>(const SolidSettings& settings, double closeness);
ShapeMaker makeBulb, makeMandelbox, makeMenger;

}  // namespace mandelreel::solid
