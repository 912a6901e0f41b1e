#include "solid/shape.h"

#include <algorithm>
#include <cmath>

#include "formula/formula.h"

namespace mandelreel::solid {
namespace {

constexpr double kLargestRadius = 16;
constexpr double kMostSteps = 5000;

/// Past this radius the constant changes the next step by under half a per cent, so distance estimates have
/// no seams; and one more step still fits a float when squared.
double naturalEscapeRadius(double power, double constant) {
  return std::pow(256 * std::max(1.0, constant), 1 / power);
}

/// Low powers escape slowly. The cloudy style and the hollow show their form best before detail turns to
/// dust.
double autoIterations(const SolidSettings& settings, double closeness) {
  const double slowness = 1 / std::max(std::log2(settings.power), 0.15);
  if (settings.style == SolidStyle::Volume) return 3 + 6.5 * slowness;
  if (settings.insideOut) return 2.5 + 9 * slowness + closeness;
  // Under power 2.5, further steps mostly shave the shape into slivers along the formula's cut, and those
  // sparkle.
  return std::max(std::min(6 + 16 * slowness, 18.0), 8 + 4.5 * slowness) + 1.5 * closeness;
}

/// Whether r → rⁿ + constant leaves the shape, from `radius`.
bool radiusEscapes(const Shape& shape, double radius, double constant) {
  for (const double limit : shape.limits) {
    if (radius > shape.escapeRadius) return std::log(radius) > limit;
    radius = std::pow(std::max(radius, 0.0), shape.power) + constant;
  }
  return false;
}

template <class Escapes>
double firstRadiusThat(const Escapes& escapes, double largest) {
  double low = 0;
  double high = largest;
  for (int i = 0; i < 30; ++i) (escapes((low + high) / 2) ? high : low) = (low + high) / 2;
  return high;
}

/// The Mandelbulb is widest at power 2, with its needle at −2. Above that it reaches the radius of certain
/// escape; below, it shrinks about linearly, while too few iterations swell it.
double mandelbulbExtent(const Shape& shape) {
  const double n = shape.power;
  const double cusp = firstRadiusThat([&](double r) { return radiusEscapes(shape, r, r); }, kLargestRadius);
  const double lowPowers = 0.15 + 1.9 * (n - 1) + 1.8 * std::max(0.0, cusp - shape.coreRadius);
  return 1.02 * std::pow(std::pow(lowPowers, -8) + std::pow(shape.boundingRadius, -8), -1.0 / 8);
}

}  // namespace

Shape::Shape(const SolidSettings& settings, double closeness)
    : julia(settings.julia),
      power(settings.power),
      wholePower(power == std::floor(power) && power <= 32 ? static_cast<int>(power) : 0),
      c(settings.c),
      insideOut(settings.insideOut),
      iterations(settings.iterations ? *settings.iterations : autoIterations(settings, closeness)) {
  const double natural = naturalEscapeRadius(power, julia ? length(c) : 1);
  const double certain = std::min(certainEscapeRadius(power), kLargestRadius);
  const double bailout = std::max(settings.bailout.value_or(std::max(natural, certain)), 1 + 0.1 / power);
  escapeRadius = std::min(bailout, std::max(natural, certain));

  // A Mandelbulb's first step only leads from 0 to the point. A bailout beyond the escape radius is the same
  // as fewer steps.
  const double logRadius = std::log(escapeRadius);
  const double steps = std::min(iterations - (julia ? 0 : 1), kMostSteps) -
                       std::log(std::log(bailout) / logRadius) / std::log(power);
  for (int k = 0; k <= std::max(0.0, std::ceil(steps)); ++k)
    limits.push_back(logRadius * std::pow(power, k - steps));

  lastStepShare = steps - std::ceil(steps) + 1;

  const double constant = length(c);
  boundingRadius = firstRadiusThat([&](double r) { return radiusEscapes(*this, r, julia ? -constant : -r); },
                                   std::max(kLargestRadius, 2 * constant));
  if (!julia) coreRadius = (power - 1) * std::pow(power, -power / (power - 1));
  extent = julia ? boundingRadius : mandelbulbExtent(*this);
  // Fitted by eye, so that a sweep of the power keeps its colours.
  outerTrap = (1 + 1 / (power + 1)) * (1 - (julia ? 0.6 : 0.9) * std::exp(-0.9 * (power - 1)));
  innerTrap = outerTrap * std::pow(1 - 1 / power, julia ? 2.6 : 4);
}

}  // namespace mandelreel::solid
