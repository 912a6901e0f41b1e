// Iterates z → step(z) + c in floats or doubles. Compiled once for each target.
#if defined(MANDELREEL_ESCAPE_DIRECT_KERNEL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_ESCAPE_DIRECT_KERNEL_INL_H
#undef MANDELREEL_ESCAPE_DIRECT_KERNEL_INL_H
#else
#define MANDELREEL_ESCAPE_DIRECT_KERNEL_INL_H
#endif

#include "escape/direct_start-inl.h"
#include "escape/recorder-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

/// Every live point is at the same iteration. A round gives each a block of steps with no escape test, then
/// packs the survivors together, so that lanes stay full. Those that escaped replay the block with the test.
///
/// Each step rounds z by an ulp, which is as if the point had moved by about as much: chooseNumberType keeps
/// that under a thousandth of a pixel.
template <class Lanes>
class DirectKernel {
  using T = typename Lanes::T;
  using D = typename Lanes::D;
  using V = typename Lanes::V;
  using Z = typename Lanes::Z;
  using State = typename Lanes::State;
  using List = typename Lanes::List;
  using Rule = typename Lanes::Rule;
  static constexpr size_t kLanes = Lanes::kLanes;
  static constexpr int kVectors = Lanes::kVectors, kTestedVectors = Lanes::kTestedVectors;
  static constexpr double kStepCost =
      Rule::kNanoseconds * sizeof(T) / 8 * (1 + (Lanes::kDerivative ? 1.5 : 0) + (Lanes::kTrails ? 3 : 0));
  /// Of sorting a point after a block, in steps.
  static constexpr int64_t kRoundCost = 1 + 22 * Square::kNanoseconds / Rule::kNanoseconds;
  /// Blocks are multiples of this, so that cycles of 1, 2, 3, 4, 6 and 12 steps show after any of them.
  static constexpr int64_t kBlockUnit = 12;
  /// A float still holds a count this large with its fraction.
  static constexpr int64_t kLongestBlock = 120;
  /// With pixels further apart than this, most points escape within the first block.
  static constexpr double kWideView = 0x1p-14;

 public:
  DirectKernel(const DirectCall& call, Rule rule) : call_(call), lanes_(call, rule), recorder_(call) {}

  HWY_NOINLINE void run() {
    // Give every point its first state.
    std::tie(live_, escaped_) = std::tuple_cat(threadLists<T>(call_.points.size()));
    const bool trapped = setTrap();
    const bool mayUseSeries = Rule::kIsPlainSquare && staysEscaped_ && sizeof(T) == 8;
    int64_t start = loadPoints<Lanes>(call_, mayUseSeries, escaped_);

    // Finish those that are decided at once, and list the rest.
    const bool wide = start == 0 && call_.handover == nullptr && call_.points.unit > Wide(kWideView);
    start = open(start, static_cast<int>(std::min(wide ? kBlockUnit : 0, call_.limit)));

    // Go on in rounds. As in Brent's method, z is saved at ever longer intervals, to know a cycle by.
    int64_t nextSave = start + 16;
    int64_t block = !staysEscaped_                                    ? 1
                    : start > kBlockUnit || call_.handover != nullptr ? 2 * kBlockUnit
                                                                      : kBlockUnit;
    for (int64_t n = start; live_.size > 0 && n < call_.limit;) {
      call_.cancel.check();
      block = std::min(block, call_.limit - n);
      const size_t before = live_.size;
      out_.nanoseconds += static_cast<double>(std::max(before, kVectors * kLanes)) * kStepCost *
                          static_cast<double>(block + kRoundCost);
      advance(n, static_cast<int>(block));
      replay(n, static_cast<int>(block));
      n += block;
      block = nextBlock(block, before);
      if (n >= nextSave && !trapped) {
        std::copy_n(live_.z.x, live_.size, live_.saved.x);
        std::copy_n(live_.z.y, live_.size, live_.saved.y);
        nextSave = 2 * n - start;
      }
    }
  }

 private:
  /// If a Julia set has an attracting fixed point a, the disc of radius 1 − |2a| about it maps into itself,
  /// and catches the inside long before a cycle would show.
  bool setTrap() {
    constexpr double kSmallestTrap = 1e-4;  // a smaller one is lost in a float's rounding
    if (!Rule::kIsPlainSquare || !job_.formula.julia || !staysEscaped_) return false;
    const std::complex<double> fixed = (1.0 - std::sqrt(1.0 - 4.0 * job_.c)) / 2.0;
    const double radius = 1 - 2 * std::abs(fixed);
    if (radius < kSmallestTrap) return false;
    firstSaved_ = fixed;
    cycleTolerance_ = 0.95 * radius;
    return true;
  }

  /// Long blocks save rounds, and short ones save replaying. The balance follows from the share of the points
  /// that the last block finished.
  int64_t nextBlock(int64_t last, size_t liveBefore) const {
    if (!staysEscaped_) return 1;
    const double stepsLeft =
        static_cast<double>(last * liveBefore) / static_cast<double>(liveBefore - live_.size + 1);
    const auto best = static_cast<int64_t>(std::sqrt(stepsLeft * kRoundCost / 5));
    return std::min(2 * last,
                    std::clamp((best + kBlockUnit / 2) / kBlockUnit * kBlockUnit, kBlockUnit, kLongestBlock));
  }

  /// Takes the first steps with the test, while the points are still in order, so that results are written a
  /// vector at a time. Fills the live list, and returns the iteration that it is at.
  HWY_NOINLINE int64_t open(int64_t start, int steps) {
    const D d;
    const size_t points = call_.points.size();
    const V bailout = lanes_.bailoutNorm(), done = splat(d, start);
    const bool testBulbs =
        Rule::kIsPlainSquare && staysEscaped_ && !job_.formula.julia && call_.handover == nullptr;
    const List input = escaped_, live = live_;
    const V lanes = hn::Iota(d, 0);  // a scalar loop in Highway 1.0
    double* results = out_.counts.data();
    size_t kept = 0;
    for (size_t first = 0; first < points; first += kTestedVectors * kLanes) {
      State states[kTestedVectors];
      V taken[kTestedVectors], fractions[kTestedVectors];
      lanes_.takeTestedSteps(input, first, start, steps, states, taken);
      // On their own, the long chains of the logarithms overlap.
      bool someEscaped = steps > 0;
      for (int v = 0; v < kTestedVectors && !someEscaped; ++v)
        someEscaped = !hn::AllTrue(d, norm(states[v].z) <= bailout);
#pragma GCC unroll 8
      for (int v = 0; v < kTestedVectors; ++v)
        fractions[v] = someEscaped ? recorder_.fractionOf(states[v].z, start, taken[v]) : done;

      for (size_t v = 0, i = first; v < kTestedVectors && i < points; ++v, i += kLanes) {
        const V index = lanes + splat(d, static_cast<int32_t>(i));
        const auto real = index < splat(d, static_cast<int32_t>(points));
        const auto bounded = norm(states[v].z) <= bailout;
        const auto inside = testBulbs ? inMainBulbs(d, input.c.load(i)) : hn::MaskFromVec(hn::Zero(d));
        const auto going = hn::AndNot(inside, bounded);
        const V unescaped = hn::IfThenElse(inside, splat(d, Samples::kInside), splat(d, Samples::kUndecided));
        storeCounts(hn::IfThenElse(bounded, unescaped, taken[v] + fractions[v] + done), results + i);
        if (recorder_.hasChannels() && !hn::AllTrue(d, bounded))
          recorder_.record(states[v], fractions[v], index, bitsOf(d, hn::AndNot(bounded, real)));
        if (hn::AllFalse(d, going)) continue;
        const Packer<D> keep(hn::And(going, real));
        lanes_.pack(states[v], input, i, index, keep, live, kept);
        live.saved.store(Lanes::constant(firstSaved_), kept);
        kept += keep.count();
      }
    }
    live_.size = kept;
    out_.nanoseconds += static_cast<double>(points) * kStepCost * (steps + kRoundCost);
    return start + steps;
  }

  static HWY_INLINE void storeCounts(V counts, double* to) {
    const hn::ScalableTag<double> wide;
    if constexpr (sizeof(T) == 8) {
      hn::StoreU(counts, wide, to);
    } else {
      T values[kLanes];
      hn::StoreU(counts, D(), values);
#pragma GCC unroll 2
      for (size_t lane = 0; lane < kLanes; lane += hn::MaxLanes(wide))
        hn::StoreU(hn::PromoteTo(wide, hn::LoadU(hn::Rebind<T, decltype(wide)>(), values + lane)), wide,
                   to + lane);
    }
  }

  HWY_INLINE void markInside(V index, hn::Mask<D> inside) {
    if (hn::AllFalse(D(), inside)) return;
    const Packer<D> packer(inside);
    T indices[kLanes];
    packer.store(index, indices);
    for (size_t lane = 0; lane < packer.count(); ++lane)
      out_.counts[static_cast<int32_t>(indices[lane])] = Samples::kInside;
  }

  /// One round. Those that escape in it are listed with the state that they had before it.
  HWY_NOINLINE void advance(int64_t n, int steps) {
    const D d;
    const V bailout = lanes_.bailoutNorm(), tolerance = splat(d, cycleTolerance_ * cycleTolerance_);
    const List live = live_, escaped = escaped_;
    size_t kept = 0, gone = 0;
    for (size_t first = 0; first < live.size; first += kVectors * kLanes) {
      State states[kVectors];
      lanes_.takeSteps(live, first, n, steps, states);
      for (size_t v = 0, i = first; v < kVectors && i < live.size; ++v, i += kLanes) {
        const Z z = states[v].z, saved = live.saved.load(i);
        const V index = hn::LoadU(d, live.index + i);
        auto bounded = norm(z) <= bailout;  // false for NaN as well
        auto beyond = hn::Not(bounded);
        if (HWY_UNLIKELY(i + kLanes > live.size)) {
          bounded = hn::And(bounded, hn::FirstN(d, live.size - i));
          beyond = hn::And(beyond, hn::FirstN(d, live.size - i));
        }
        const auto cycling = hn::And(bounded, norm(Z{z.x - saved.x, z.y - saved.y}) <= tolerance);
        markInside(index, cycling);

        const Packer<D> left(beyond);
        lanes_.pack(Lanes::stateAt(live, i), live, i, index, left, escaped, gone);
        gone += left.count();
        const Packer<D> keep(hn::AndNot(cycling, bounded));
        lanes_.pack(states[v], live, i, index, keep, live, kept);
        live.saved.pack(saved, keep, kept);
        kept += keep.count();
      }
    }
    live_.size = kept;
    escaped_.size = gone;
  }

  HWY_NOINLINE void replay(int64_t start, int steps) {
    const List escaped = escaped_;
    double* results = out_.counts.data();
    for (size_t first = 0; first < escaped.size; first += kTestedVectors * kLanes) {
      State states[kTestedVectors];
      V taken[kTestedVectors];
      lanes_.takeTestedSteps(escaped, first, start, steps, states, taken);
      T counts[kTestedVectors * kLanes] = {};
      for (size_t v = 0, i = first; v < kTestedVectors && i < escaped.size; ++v, i += kLanes) {
        const V fraction = recorder_.fractionOf(states[v].z, start, taken[v]);
        hn::StoreU(taken[v] + fraction, D(), counts + v * kLanes);
        if (!recorder_.hasChannels()) continue;
        recorder_.record(states[v], fraction, hn::LoadU(D(), escaped.index + i),
                         (1U << std::min(kLanes, escaped.size - i)) - 1);
      }
      for (size_t i = first; i < std::min(escaped.size, first + kTestedVectors * kLanes); ++i)
        results[static_cast<int32_t>(escaped.index[i])] = static_cast<double>(start) + counts[i - first];
    }
  }

  const DirectCall& call_;
  const DirectJob& job_ = call_.job;
  Samples& out_ = call_.out;
  Lanes lanes_;
  Recorder<T> recorder_;
  /// Whether a point that is past the bailout once is past it for good. If not, every step needs the test.
  bool staysEscaped_ = job_.formula.bailout >= certainEscapeRadius(job_.formula.power, std::abs(job_.c));
  std::complex<double> firstSaved_ = 1e9;  ///< far from every orbit
  /// An orbit that comes back this near is in a cycle: a few ulps, or far less than a pixel.
  double cycleTolerance_ =
      sizeof(T) == 4 ? 1e-6 : std::clamp(call_.points.unit.toDouble() * 1e-5, 1e-15, 1e-10);
  List live_{}, escaped_{};
};

/// Picks the kernel that carries no more than is wanted. Only z² + c has one for every case.
template <class Rule>
void runDirectKernel(const DirectCall& call, Rule rule) {
  const bool derivative = call.wanted.derivative(), trails = call.wanted.trails();
  if constexpr (Rule::kIsPlainSquare) {
    if (trails && !derivative) return DirectKernel<DirectLanes<double, Rule, false, true>>(call, rule).run();
    if (derivative && call.floats)
      return DirectKernel<DirectLanes<float, Rule, true, false>>(call, rule).run();
  }
  if (trails) return DirectKernel<DirectLanes<double, Rule, true, true>>(call, rule).run();
  if (derivative) return DirectKernel<DirectLanes<double, Rule, true, false>>(call, rule).run();
  if (call.floats) return DirectKernel<DirectLanes<float, Rule, false, false>>(call, rule).run();
  DirectKernel<DirectLanes<double, Rule, false, false>>(call, rule).run();
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
