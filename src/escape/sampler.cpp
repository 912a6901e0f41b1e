#include "escape/sampler.h"

#include "escape/multiprecision_kernel.h"

namespace mandelreel {

std::string nameOf(NumberType type) {
  constexpr std::array kNames{"float", "double", "perturbation", "scaled perturbation", "multiprecision"};
  return kNames.at(static_cast<size_t>(type));
}

NumberType chooseNumberType(const Formula& formula, double centerSize, Wide radius, Wide spacing) {
  // Each type is left while a pixel still spans thousands of its last bits.
  constexpr double kFloatFloor = -10.5, kDoubleFloor = -39.5, kRealPowerDoubleFloor = -42;
  double logSpacing = spacing.log2() - std::log2(std::max(1.0, centerSize / 2));
  // A Julia view at or near 0, or at a point that goes there, shrinks when it is raised to the power.
  if (formula.julia) {
    const double distance =
        formula.hasWholePower() ? radius.log2() : std::max(radius.log2(), std::log2(centerSize));
    logSpacing += std::min(distance, 0.0) * (formula.power - 1);
  }
  const bool fitsFloats = formula.power * std::log2(formula.bailout) < 60 && radius < Wide(1e6);
  if (logSpacing > kFloatFloor && fitsFloats) return NumberType::Float;
  if (!formula.hasWholePower())
    return logSpacing > kRealPowerDoubleFloor ? NumberType::Double : NumberType::Multiprecision;
  if (logSpacing > kDoubleFloor || radius > Wide(0.25)) return NumberType::Double;
  return radius.log2() > -400 / formula.power ? NumberType::Perturbation : NumberType::ScaledPerturbation;
}

Sampler::Sampler(SamplerSetup setup, OrbitCache& orbits, const WorkContext& context)
    : setup_(std::move(setup)), cancel_(context.cancel) {
  const auto narrowed = [](const DecimalComplex& z) {
    return std::complex<double>(z.re.toDouble(), z.im.toDouble());
  };
  direct_ = {setup_.formula, narrowed(setup_.origin), narrowed(setup_.formula.c), setup_.limit,
             setup_.type == NumberType::Float};
  if (setup_.type != NumberType::Perturbation && setup_.type != NumberType::ScaledPerturbation) return;
  const Anchor& anchor = setup_.anchor;
  perturbation_ = {direct_, orbits.get(setup_.formula, anchor.center, anchor.radius, setup_.limit, context),
                   (setup_.origin - anchor.center).toWide()};
}

void Sampler::runKernel(const Points& points, Derivative derivative, Escapes& out) const {
  if (perturbation_) {
    iterateByPerturbation(*perturbation_, points, derivative, out, *cancel_);
  } else if (setup_.type == NumberType::Multiprecision) {
    iterateInMultiprecision(setup_.formula, setup_.origin, setup_.limit, points, derivative, out, *cancel_);
  } else {
    iterateDirectly(direct_, points, derivative, out, *cancel_);
  }
}

void Sampler::run(const Points& points, Escapes& out) const {
  runKernel(points, setup_.slopes ? Derivative::AlongX : Derivative::None, out);
  if (!setup_.slopes || setup_.formula.fold == Fold::None) return;
  // A fold does not keep angles, so one derivative does not give the other.
  Escapes alongY;
  runKernel(points, Derivative::AlongY, alongY);
  out.nanoseconds += alongY.nanoseconds;
  out.slopeY = std::move(alongY.slopeX);
}

}  // namespace mandelreel
