#pragma once

#include <optional>
#include <string>

#include "escape/direct.h"
#include "escape/perturbation.h"

namespace mandelreel {

enum class NumberType { Float, Double, Perturbation, ScaledPerturbation, Multiprecision };

std::string nameOf(NumberType type);

/// The fastest type that is right for pixels `spacing` apart, within `radius` of a centre of size
/// `centerSize`. Floats serve only the short orbits of their view; see iterateDirectly.
NumberType chooseNumberType(const Formula& formula, double centerSize, Wide radius, Wide spacing);

/// Where a reference orbit starts, and the smallest view that it must serve.
struct Anchor {
  DecimalComplex center;
  Wide radius;
};

struct SamplerSetup {
  Formula formula;
  DecimalComplex origin;
  NumberType type = NumberType::Double;
  int64_t limit = 1000;
  ChannelSet channels;
  Anchor anchor;  ///< for perturbation; within some hundred views of the origin
};

/// Iterates points around one origin with the kernel of a number type. Safe on any thread.
class Sampler {
 public:
  /// Computes the reference orbit, if one is needed and the cache lacks it.
  Sampler(SamplerSetup setup, OrbitCache& orbits, const WorkContext& context);

  void run(const Points& points, Samples& out) const;
  /// Whether a higher limit would need more of the reference orbit than a probe should pay for: some seconds
  /// of multiprecision, and more where the depth, in octaves, leads one to expect it.
  bool orbitIsTooDear(double octaves) const;

 private:
  void runKernel(const Points& points, Wanted wanted, Samples& out) const;

  SamplerSetup setup_;
  const Cancel* cancel_;
  DirectJob direct_;
  std::optional<PerturbationJob> perturbation_;
};

}  // namespace mandelreel
