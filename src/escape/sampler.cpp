#include "escape/sampler.h"

#include "escape/multiprecision_kernel.h"

namespace mandelreel {

std::string nameOf(NumberType type) {
  constexpr std::array kNames{"float", "double", "perturbation", "scaled perturbation", "multiprecision"};
  return kNames.at(static_cast<size_t>(type));
}

NumberType chooseNumberType(const Formula& formula, double centerSize, Wide radius, Wide spacing) {
  // log₂ of the pixel at which each type is left, while that still spans thousands of its last bits. A real
  // power holds on to doubles for longer, since what follows them is so slow.
  constexpr double kFloatFloor = -10.5, kDoubleFloor = -39.5, kRealPowerDoubleFloor = -42;
  // log₂ of the largest |z| whose square a float holds, with room to spare.
  constexpr double kFloatCeiling = 60;
  const double power = formula.highestPower();
  double logSpacing = spacing.log2() - std::log2(std::max(1.0, centerSize / 2));
  // A Julia view at or near 0, or at a point that goes there, shrinks when it is raised to the power.
  if (formula.julia) {
    const double distance =
        formula.hasWholePower() ? radius.log2() : std::max(radius.log2(), std::log2(centerSize));
    logSpacing += std::min(distance, 0.0) * (power - 1);
  }
  const bool fitsFloats = power * std::log2(formula.bailout) < kFloatCeiling && radius < Wide(1e6);
  if (logSpacing > kFloatFloor && fitsFloats) return NumberType::Float;
  if (!formula.hasWholePower())
    return logSpacing > kRealPowerDoubleFloor ? NumberType::Double : NumberType::Multiprecision;
  // Perturbation gains nothing where the offsets are as large as the orbit.
  if (logSpacing > kDoubleFloor || radius > Wide(0.25)) return NumberType::Double;
  return radius.log2() > logPlainFloor(formula) ? NumberType::Perturbation : NumberType::ScaledPerturbation;
}

Sampler::Sampler(SamplerSetup setup, OrbitCache& orbits, const WorkContext& context)
    : setup_(std::move(setup)), cancel_(context.cancel) {
  if (setup_.channels.hasAny(kSlopes)) setup_.channels |= kSlopes;
  direct_ = {setup_.formula, narrowed(setup_.origin.toWide()), narrowed(setup_.formula.c.toWide()),
             setup_.limit, setup_.type == NumberType::Float};
  if (setup_.type != NumberType::Perturbation && setup_.type != NumberType::ScaledPerturbation) return;
  const Anchor& anchor = setup_.anchor;
  perturbation_ = {direct_, orbits.get(setup_.formula, anchor.center, anchor.radius, setup_.limit, context),
                   (setup_.origin - anchor.center).toWide()};
}

bool Sampler::orbitIsTooDear(double octaves) const {
  return perturbation_ && !perturbation_->reference.complete &&
         static_cast<double>(setup_.limit) > 1e6 + 3e4 * octaves;
}

void Sampler::runKernel(const Points& points, Wanted wanted, Samples& out) const {
  if (perturbation_) {
    iterateByPerturbation(*perturbation_, points, wanted, out, *cancel_);
  } else if (setup_.type == NumberType::Multiprecision) {
    iterateInMultiprecision(direct_, setup_.origin, points, wanted, out, *cancel_);
  } else {
    iterateDirectly(direct_, points, wanted, out, *cancel_);
  }
}

void Sampler::run(const Points& points, Samples& out) const {
  runKernel(points, {setup_.channels}, out);
  if (!setup_.channels.hasAny(kSlopes) || setup_.formula.isConformal()) return;
  // A fold does not keep angles, so one derivative does not give the other.
  thread_local Samples alongY;
  runKernel(points, {{kSlopeX}, true}, alongY);
  out.nanoseconds += alongY.nanoseconds;
  std::swap(out.channels[kSlopeY], alongY.channels[kSlopeX]);
}

}  // namespace mandelreel
