// The direct kernel for any list of steps.
#include "escape/direct.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "escape/direct_steps.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "escape/direct_kernel-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

/// Reads each word once for several vectors, so that the reading costs little beside the arithmetic.
class StepsRule {
 public:
  static constexpr int kVectors = 4;
  static constexpr double kNanoseconds = 0.3;
  static constexpr bool kIsPlainSquare = false;

  explicit StepsRule(const Formula& formula) : steps_(formula.steps) {}

  template <bool kDerivative, class D, class V, size_t N>
  HWY_INLINE void step(D d, OrbitState<V> (&states)[N], const Complex<V> (&c)[N], Complex<V> seed,
                       int64_t n) const {
    Complex<V> stored[N], storedSlope[N];
    const auto each = [&](const auto& act) HWY_ATTR __attribute__((always_inline)) {
#pragma GCC unroll 8
      for (size_t v = 0; v < N; ++v) act(states[v].z, states[v].dz, v);
    };
    using Z = Complex<V>;
    const auto store = [&](Z& z, Z& dz, size_t v) HWY_ATTR {
      stored[v] = z;
      if constexpr (kDerivative) storedSlope[v] = dz;
    };
    const auto mirror = [&](Fold fold) HWY_ATTR __attribute__((always_inline)) {
      const Folder<D> folder(d, fold);
      each([&](Z& z, Z& dz, size_t) HWY_ATTR {
        if constexpr (kDerivative) dz = folder.apply(dz, z);
        z = folder.apply(z, z);
      });
    };
    const auto raise = [&](const auto& power) HWY_ATTR __attribute__((always_inline)) {
      each([&](Z& z, Z& dz, size_t) HWY_ATTR {
        if constexpr (kDerivative) dz = power.rate(d, z) * dz;
        z = power.raise(d, z, Z{hn::Zero(d), hn::Zero(d)});
      });
    };
    each(store);
    for (const Op& op : steps_[static_cast<size_t>(n) % steps_.size()].ops) {
      switch (op.kind) {
        case Op::AbsX:
          mirror({Fold::Positive, Fold::Keep});
          break;
        case Op::AbsY:
          mirror({Fold::Keep, Fold::Positive});
          break;
        case Op::NegX:
          mirror({Fold::Negate, Fold::Keep});
          break;
        case Op::NegY:
          mirror({Fold::Keep, Fold::Negate});
          break;
        case Op::Store:
          each(store);
          break;
        case Op::Power:
          if (op.amount == 2) {
            raise(Square(2));
          } else if (op.amount == static_cast<int>(op.amount)) {
            raise(WholePower(op.amount));
          } else {
            raise(RealPower(op.amount));
          }
          break;
        case Op::Multiply:
          each([&](Z& z, Z& dz, size_t v) HWY_ATTR {
            if constexpr (kDerivative) dz = mulAdd(dz, stored[v], z * storedSlope[v]);
            z = z * stored[v];
          });
          break;
        case Op::Rotate:
          each([&, turn = Z{splat(d, op.cosine), splat(d, op.sine)}](Z& z, Z& dz, size_t) HWY_ATTR {
            if constexpr (kDerivative) dz = dz * turn;
            z = z * turn;
          });
      }
    }
    each([&](Z& z, Z& dz, size_t v) HWY_ATTR {
      if constexpr (kDerivative) dz = dz + seed;
      z = z + c[v];
    });
  }

 private:
  std::span<const FormulaStep> steps_;
};

void runSteps(const DirectCall& call) { runDirectKernel(call, StepsRule(call.job.formula)); }

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace mandelreel {

HWY_EXPORT(runSteps);
void iterateSteps(const DirectCall& call) { HWY_DYNAMIC_DISPATCH(runSteps)(call); }

}  // namespace mandelreel
#endif
