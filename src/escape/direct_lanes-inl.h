// Vectors of orbits on their way: how they are loaded, stepped and stored. Compiled once for each target.
#if defined(MANDELREEL_ESCAPE_DIRECT_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_ESCAPE_DIRECT_LANES_INL_H
#undef MANDELREEL_ESCAPE_DIRECT_LANES_INL_H
#else
#define MANDELREEL_ESCAPE_DIRECT_LANES_INL_H
#endif

#include "escape/direct.h"
#include "escape/point_lists-inl.h"
#include "escape/rules-inl.h"
#include "escape/trail-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

template <class Number, class StepRule, bool kWithDerivative, bool kWithTrails>
class DirectLanes {
 public:
  using T = Number;
  using Rule = StepRule;
  using D = hn::ScalableTag<T>;
  using V = hn::Vec<D>;
  using Z = Complex<V>;
  using State = OrbitState<V>;
  using List = PointList<T>;
  static constexpr bool kDerivative = kWithDerivative, kTrails = kWithTrails;
  static constexpr size_t kLanes = hn::MaxLanes(D());
  /// Interleaved, as far as the registers go.
  static constexpr int kVectors = kDerivative || kTrails ? (Rule::kVectors + 1) / 2 : Rule::kVectors;
  static constexpr int kTestedVectors = std::min(kVectors, 4);

  DirectLanes(const DirectCall& call, Rule rule) : job_(call.job), rule_(rule) {
    // A Julia set's derivative has no such term. A speck of one keeps it from the slow subnormal numbers.
    const double size = job_.formula.julia ? 1e-30 : call.points.unit.toDouble();
    seed_ = call.wanted.alongY ? std::complex<double>(0, size) : size;
    if (call.handover != nullptr) phase_ = call.handover->phase;
  }

  static HWY_INLINE Z constant(std::complex<double> z) {
    return {splat(D(), z.real()), splat(D(), z.imag())};
  }
  HWY_INLINE V bailoutNorm() const { return splat(D(), job_.formula.bailout * job_.formula.bailout); }

  static HWY_INLINE State stateAt(const List& list, size_t i) {
    const Z z = list.z.load(i);
    return {z, kDerivative ? list.dz.load(i) : z, kTrails ? list.trail.load(i) : z};
  }
  /// Writes the chosen lanes of `state`, and those of c and the index from `from[i]`, at `to[at]`.
  HWY_INLINE void pack(const State& state, const List& from, size_t i, V index, const Packer<D>& chosen,
                       const List& to, size_t at) const {
    to.z.pack(state.z, chosen, at);
    if constexpr (kDerivative) to.dz.pack(state.dz, chosen, at);
    if constexpr (kTrails) to.trail.pack(state.trail, chosen, at);
    if (!julia_) to.c.pack(from.c.load(i), chosen, at);
    chosen.store(index, to.index + at);
  }

  /// Takes `steps` from iteration `n` with no test, for kVectors vectors. A lane that escapes runs on into
  /// infinities. Apart from the sorting, so that the states have the registers to themselves.
  HWY_NOINLINE void takeSteps(const List& list, size_t first, int64_t n, int steps, State* results) const {
    Group<kVectors> group(*this, list, first);
    for (int k = 0; k < steps; ++k) group.step(n + k);
    group.copyTo(results);
  }

  /// The same for kTestedVectors vectors, each lane of which stops at its first z past the bailout.
  HWY_NOINLINE void takeTestedSteps(const List& list, size_t first, int64_t n, int steps, State* results,
                                    V* stepsTaken) const {
    const D d;
    const V bailout = bailoutNorm();
    Group<kTestedVectors> group(*this, list, first);
    State(&states)[kTestedVectors] = group.states;
    // Until the first point escapes, no lane has to be held back.
    int k = 0;
    for (; k < steps; ++k) {
      auto bounded = norm(states[0].z) <= bailout;
#pragma GCC unroll 8
      for (int v = 1; v < kTestedVectors; ++v) bounded = hn::And(bounded, norm(states[v].z) <= bailout);
      if (!hn::AllTrue(d, bounded)) break;
      group.step(n + k);
    }
    V taken[kTestedVectors];
#pragma GCC unroll 8
    for (int v = 0; v < kTestedVectors; ++v) taken[v] = splat(d, k);
    for (; k < steps; ++k) {
      hn::Mask<D> bounded[kTestedVectors];
      auto anyBounded = hn::MaskFromVec(hn::Zero(d));
#pragma GCC unroll 8
      for (int v = 0; v < kTestedVectors; ++v)
        anyBounded = hn::Or(anyBounded, bounded[v] = norm(states[v].z) <= bailout);
      if (hn::AllFalse(d, anyBounded)) break;
      State before[kTestedVectors];
      group.copyTo(before);
      group.step(n + k);
#pragma GCC unroll 8
      for (int v = 0; v < kTestedVectors; ++v) {
        states[v].z = choose(bounded[v], states[v].z, before[v].z);
        if constexpr (kDerivative) states[v].dz = choose(bounded[v], states[v].dz, before[v].dz);
        if constexpr (kTrails) states[v].trail = choose(bounded[v], states[v].trail, before[v].trail);
        taken[v] = taken[v] + hn::IfThenElseZero(bounded[v], splat(d, 1));
      }
    }
    group.copyTo(results);
#pragma GCC unroll 8
    for (int v = 0; v < kTestedVectors; ++v) stepsTaken[v] = taken[v];
  }

 private:
  /// N vectors in registers. It has its own copies of the constants, which no store can alias.
  template <size_t N>
  struct Group {
    HWY_INLINE Group(const DirectLanes& lanes, const List& list, size_t first)
        : rule(lanes.rule_), seed(constant(lanes.seed_)), phase(lanes.phase_) {
#pragma GCC unroll 8
      for (size_t v = 0; v < N; ++v) {
        states[v] = stateAt(list, first + v * kLanes);
        c[v] = lanes.julia_ ? constant(lanes.job_.c) : list.c.load(first + v * kLanes);
      }
    }
    HWY_INLINE void step(int64_t n) {
      if constexpr (kTrails) {
#pragma GCC unroll 8
        for (size_t v = 0; v < N; ++v) states[v].trail = withStep(D(), states[v].trail, states[v].z);
      }
      rule.template step<kDerivative>(D(), states, c, seed, phase + n);
    }
    HWY_INLINE void copyTo(State* results) const {
#pragma GCC unroll 8
      for (size_t v = 0; v < N; ++v) {
        results[v].z = states[v].z;
        if constexpr (kDerivative) results[v].dz = states[v].dz;
        if constexpr (kTrails) results[v].trail = states[v].trail;
      }
    }

    Rule rule;
    Z seed;
    int64_t phase;
    State states[N];
    Z c[N];
  };

  static HWY_INLINE Z choose(hn::Mask<D> mask, Z yes, Z no) {
    return {hn::IfThenElse(mask, yes.x, no.x), hn::IfThenElse(mask, yes.y, no.y)};
  }

  const DirectJob& job_;
  Rule rule_;
  bool julia_ = job_.formula.julia;
  std::complex<double> seed_;
  int64_t phase_ = 0;
};

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
