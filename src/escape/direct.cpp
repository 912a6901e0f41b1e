#include "escape/direct.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "escape/direct.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "escape/finish.h"
#include "escape/point_lists-inl.h"
#include "escape/series_start.h"
#include "escape/steps-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {
namespace {

/// Every live point is at the same iteration. A round gives each a block of steps with no escape test, then
/// packs the survivors together, so that lanes stay full. Those that escaped replay the block with the test.
template <class T, class Step, bool kFolded, bool kDerivative>
class DirectKernel {
  using D = hn::ScalableTag<T>;
  using V = hn::Vec<D>;
  using Z = Complex<V>;
  static constexpr size_t kLanes = hn::MaxLanes(D());
  static constexpr int kVectors = kDerivative ? (Step::kVectors + 1) / 2 : Step::kVectors;
  static constexpr int kReplayVectors = std::min(kVectors, 4);
  static constexpr double kStepCost =
      Step::kNanoseconds * sizeof(T) / 8 * (kFolded ? 1.4 : 1) * (kDerivative ? 2.5 : 1);
  /// Of sorting a point after a block, in steps.
  static constexpr int64_t kRoundCost = 1 + 22 * SquareStep::kNanoseconds / Step::kNanoseconds;

  struct State {
    Z z, dz;
  };
  using List = PointList<T>;

 public:
  DirectKernel(const DirectJob& job, Step step, Escapes& out) : job_(job), step_(step), out_(out) {}

  HWY_NOINLINE void run(const Points& points, Derivative derivative, const Cancel& cancel,
                        const Handover* handover) {
    std::tie(live_, escaped_) = std::tuple_cat(threadLists<T>(points.size()));
    const double unit = points.unit.toDouble();
    direction_ = derivative == Derivative::AlongY ? std::complex<double>(0, 1) : 1;
    seed_ = job_.formula.julia ? 0 : direction_ * unit;
    cycleTolerance_ = sizeof(T) == 4 ? 1e-6 : std::clamp(unit * 1e-5, 1e-15, 1e-10);
    const bool trapped = setTrap();
    int64_t start = load(points, handover);
    // In a wide view most points escape within a few steps.
    const bool wide = start == 0 && handover == nullptr && unit > 0x1p-14;
    start = open(points.size(), start, static_cast<int>(std::min<int64_t>(wide ? 12 : 0, job_.limit)),
                 handover == nullptr);

    int64_t nextSave = start + 16;
    int64_t block = !staysEscaped_ ? 1 : start > 12 || handover != nullptr ? 24 : 12;
    for (int64_t n = start; live_.size > 0 && n < job_.limit;) {
      cancel.check();
      block = std::min(block, job_.limit - n);
      const size_t before = live_.size;
      out_.nanoseconds += static_cast<double>(before) * kStepCost * static_cast<double>(block + kRoundCost);
      advance(static_cast<int>(block));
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
  /// Whether a point that is past the bailout once is past it for good.
  bool staysEscaped() const {
    const Formula& formula = job_.formula;
    return formula.bailout >= certainEscapeRadius(formula.power, std::abs(job_.c));
  }

  /// If a Julia set has an attracting fixed point a, the disc of radius 1 − |2a| about it maps into itself,
  /// and catches the inside long before a cycle would show.
  bool setTrap() {
    if (kFolded || !job_.formula.julia || !staysEscaped_) return false;
    const std::complex<double> fixed = (1.0 - std::sqrt(1.0 - 4.0 * job_.c)) / 2.0;
    const double radius = 1 - 2 * std::abs(fixed);
    if (radius < 1e-4) return false;
    firstSaved_ = fixed;
    cycleTolerance_ = 0.95 * radius;
    return true;
  }

  /// Long blocks save rounds, and short ones save replaying. The balance follows from the share of the points
  /// that the last block finished. Multiples of 12 meet the commonest cycles at once.
  int64_t nextBlock(int64_t last, size_t liveBefore) const {
    if (!staysEscaped_) return 1;

    const double stepsLeft =
        static_cast<double>(last * liveBefore) / static_cast<double>(liveBefore - live_.size + 1);
    const auto best = static_cast<int64_t>(std::sqrt(stepsLeft * kRoundCost / 5));
    return std::min(2 * last, std::clamp<int64_t>((best + 6) / 12 * 12, 12, 120));
  }

  static HWY_INLINE Z constant(std::complex<double> z) {
    return {splat(D(), z.real()), splat(D(), z.imag())};
  }

  HWY_INLINE State evaluate(const SeriesStart& series, Z u) const {
    State state{constant(series.terms.back()), constant(0)};
    for (size_t n = SeriesStart::kDegree; n-- > 0;) {
      if constexpr (kDerivative) state.dz = mulAdd(state.dz, u, state.z);
      state.z = mulAdd(state.z, u, constant(series.terms[n]));
    }
    state.dz = state.dz * constant(direction_ / series.radius);
    return state;
  }

  /// Puts every point's first state in the list of the escaped, which is still free, and returns its
  /// iteration.
  int64_t load(const Points& points, const Handover* handover) {
    const double unit = points.unit.toDouble();
    const List input = escaped_;
    const bool julia = job_.formula.julia;
    (julia ? input.z : input.c).fill(points.x, points.y, unit, job_.origin);
    if (handover != nullptr) {
      input.z.fill(handover->x, handover->y);
      input.dz.fill(handover->dx, handover->dy);
      return 0;
    }
    const SeriesStart series =
        !kFolded && staysEscaped_ && sizeof(T) == 8 ? findSeriesStart(job_, points) : SeriesStart();
    if (series.iterations > 0)
      input.z.fill(points.x, points.y, 1 / series.radius, -series.center / series.radius);
    for (size_t i = 0; i < points.size(); i += kLanes) {
      State state{constant(0), constant(julia ? direction_ * unit : 0)};
      if (series.iterations > 0) state = evaluate(series, input.z.load(i));
      if (series.iterations > 0 || !julia) input.z.store(state.z, i);
      if constexpr (kDerivative) input.dz.store(state.dz, i);
    }
    return series.iterations;
  }

  /// Takes the first steps with the test, while the points are still in order, so that results are written a
  /// vector at a time. Fills the live list, and returns the iteration that it is at.
  HWY_NOINLINE int64_t open(size_t points, int64_t start, int steps, bool testBulbs) {
    const D d;
    const V bailout = splat(d, job_.formula.bailout * job_.formula.bailout);
    const bool julia = job_.formula.julia;
    testBulbs &= !kFolded && staysEscaped_ && !julia;
    const List input = escaped_, live = live_;
    const V done = splat(d, start);
    const V lanes = hn::Iota(d, 0);  // a scalar loop in Highway 1.0
    double* results = out_.counts.data();
    size_t kept = 0;
    for (size_t first = 0; first < points; first += kReplayVectors * kLanes) {
      State states[kReplayVectors];
      V taken[kReplayVectors];
      takeTestedSteps(first, steps, states, taken);
      // On their own, the long chains of the logarithms overlap.
      bool someEscaped = steps > 0;
      for (int v = 0; v < kReplayVectors && !someEscaped; ++v)
        someEscaped = !hn::AllTrue(d, norm(states[v].z) <= bailout);
      V counts[kReplayVectors];
#pragma GCC unroll 8
      for (int v = 0; v < kReplayVectors; ++v)
        counts[v] = someEscaped ? countOf(states[v], taken[v]) + done : done;
      for (size_t v = 0, i = first; v < kReplayVectors && i < points; ++v, i += kLanes) {
        const V index = lanes + splat(d, static_cast<int32_t>(i));
        const auto bounded = norm(states[v].z) <= bailout;
        const auto inside = testBulbs ? inMainBulbs(input.c.load(i)) : hn::MaskFromVec(hn::Zero(d));
        const auto going = hn::AndNot(inside, bounded);
        const V unescaped = hn::IfThenElse(inside, splat(d, Escapes::kInside), splat(d, Escapes::kUndecided));
        storeCounts(hn::IfThenElse(bounded, unescaped, counts[v]), results + i);
        if constexpr (kDerivative) {
          if (!hn::AllTrue(d, bounded)) recordSlopes(states[v], index, std::min(kLanes, points - i));
        }
        if (hn::AllFalse(d, going)) continue;
        const Packer<D> keep(hn::And(going, index < splat(d, static_cast<int32_t>(points))));
        live.z.pack(states[v].z, keep, kept);
        if (!julia) live.c.pack(input.c.load(i), keep, kept);
        live.saved.store(constant(firstSaved_), kept);
        if constexpr (kDerivative) live.dz.pack(states[v].dz, keep, kept);
        keep.store(index, live.index + kept);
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

  static HWY_INLINE hn::Mask<D> inMainBulbs(Z c) {
    const D d;
    const Z fromCusp{c.x - splat(d, 0.25), c.y};
    const V q = norm(fromCusp);
    return hn::Or(q * (q + fromCusp.x) < splat(d, 0.25) * c.y * c.y,
                  norm(Z{c.x + splat(d, 1), c.y}) < splat(d, 0.0625));
  }

  HWY_INLINE void markInside(V index, hn::Mask<D> inside) {
    if (hn::AllFalse(D(), inside)) return;
    const Packer<D> packer(inside);
    T indices[kLanes];
    packer.store(index, indices);
    for (size_t lane = 0; lane < packer.count(); ++lane)
      out_.counts[static_cast<int32_t>(indices[lane])] = Escapes::kInside;
  }

  HWY_INLINE State next(State state, Z c, const Folder<D>& folder) const {
    const D d;
    if constexpr (kFolded) {
      if constexpr (kDerivative) state.dz = folder.apply(state.dz, state.z);
      state.z = folder.apply(state.z, state.z);
    }
    if constexpr (kDerivative) {
      state.dz = mulAdd(step_.rate(d, state.z), state.dz, constant(seed_));
    }
    state.z = step_.raise(d, state.z, c);
    return state;
  }

  static HWY_INLINE State stateAt(const List& list, size_t i) {
    return {list.z.load(i), kDerivative ? list.dz.load(i) : list.z.load(i)};
  }

  HWY_INLINE Z cAt(const List& list, size_t i) const {
    return job_.formula.julia ? constant(job_.c) : list.c.load(i);
  }

  /// Apart from the sorting, so that the states have the registers to themselves.
  HWY_NOINLINE void takeSteps(size_t first, int steps, State* results) const {
    const Folder<D> folder(D(), job_.formula.fold);
    State states[kVectors];
    Z c[kVectors];
#pragma GCC unroll 8
    for (int v = 0; v < kVectors; ++v) {
      states[v] = stateAt(live_, first + v * kLanes);
      c[v] = cAt(live_, first + v * kLanes);
    }
    for (int k = 0; k < steps; ++k) {
#pragma GCC unroll 8
      for (int v = 0; v < kVectors; ++v) states[v] = next(states[v], c[v], folder);
    }
#pragma GCC unroll 8
    for (int v = 0; v < kVectors; ++v) {
      results[v].z = states[v].z;
      if constexpr (kDerivative) results[v].dz = states[v].dz;
    }
  }

  HWY_NOINLINE void advance(int steps) {
    const D d;
    const V bailout = splat(d, job_.formula.bailout * job_.formula.bailout);
    const V tolerance = splat(d, cycleTolerance_ * cycleTolerance_);
    const bool julia = job_.formula.julia;
    const List live = live_;
    const List escaped = escaped_;
    size_t kept = 0;
    size_t gone = 0;
    for (size_t first = 0; first < live.size; first += kVectors * kLanes) {
      State states[kVectors];
      takeSteps(first, steps, states);
      for (size_t v = 0, i = first; v < kVectors && i < live.size; ++v, i += kLanes) {
        const Z z = states[v].z;
        const Z saved = live.saved.load(i);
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
        escaped.z.pack(live.z.load(i), left, gone);
        if (!julia) escaped.c.pack(live.c.load(i), left, gone);
        if constexpr (kDerivative) escaped.dz.pack(live.dz.load(i), left, gone);
        left.store(index, escaped.index + gone);
        gone += left.count();

        const Packer<D> keep(hn::AndNot(cycling, bounded));
        live.z.pack(z, keep, kept);
        if (!julia) live.c.pack(live.c.load(i), keep, kept);
        live.saved.pack(saved, keep, kept);
        if constexpr (kDerivative) live.dz.pack(states[v].dz, keep, kept);
        keep.store(index, live.index + kept);
        kept += keep.count();
      }
    }
    live_.size = kept;
    escaped_.size = gone;
  }

  static HWY_INLINE Z choose(hn::Mask<D> mask, Z yes, Z no) {
    return {hn::IfThenElse(mask, yes.x, no.x), hn::IfThenElse(mask, yes.y, no.y)};
  }

  /// Of points in the list of the escaped. Each stops at its first z past the bailout.
  HWY_NOINLINE void takeTestedSteps(size_t first, int steps, State* results, V* stepsTaken) const {
    const D d;
    const Folder<D> folder(d, job_.formula.fold);
    const V bailout = splat(d, job_.formula.bailout * job_.formula.bailout);
    State states[kReplayVectors];
    Z c[kReplayVectors];
    V taken[kReplayVectors];
#pragma GCC unroll 8
    for (int v = 0; v < kReplayVectors; ++v) {
      states[v] = stateAt(escaped_, first + v * kLanes);
      c[v] = cAt(escaped_, first + v * kLanes);
    }
    // Until the first point escapes, no lane has to be held back.
    int k = 0;
    for (; k < steps; ++k) {
      auto bounded = norm(states[0].z) <= bailout;
#pragma GCC unroll 8
      for (int v = 1; v < kReplayVectors; ++v) bounded = hn::And(bounded, norm(states[v].z) <= bailout);
      if (!hn::AllTrue(d, bounded)) break;
#pragma GCC unroll 8
      for (int v = 0; v < kReplayVectors; ++v) states[v] = next(states[v], c[v], folder);
    }
#pragma GCC unroll 8
    for (int v = 0; v < kReplayVectors; ++v) taken[v] = splat(d, k);
    for (; k < steps; ++k) {
      auto anyBounded = hn::MaskFromVec(hn::Zero(d));
#pragma GCC unroll 8
      for (int v = 0; v < kReplayVectors; ++v) anyBounded = hn::Or(anyBounded, norm(states[v].z) <= bailout);
      if (hn::AllFalse(d, anyBounded)) break;
#pragma GCC unroll 8
      for (int v = 0; v < kReplayVectors; ++v) {
        const auto bounded = norm(states[v].z) <= bailout;
        const State stepped = next(states[v], c[v], folder);
        states[v].z = choose(bounded, stepped.z, states[v].z);
        if constexpr (kDerivative) states[v].dz = choose(bounded, stepped.dz, states[v].dz);
        taken[v] = taken[v] + hn::IfThenElseZero(bounded, splat(d, 1));
      }
    }
#pragma GCC unroll 8
    for (int v = 0; v < kReplayVectors; ++v) {
      results[v].z = states[v].z;
      if constexpr (kDerivative) results[v].dz = states[v].dz;
      stepsTaken[v] = taken[v];
    }
  }

  HWY_NOINLINE void replay(int64_t start, int steps) {
    const List escaped = escaped_;
    double* results = out_.counts.data();
    for (size_t first = 0; first < escaped.size; first += kReplayVectors * kLanes) {
      State states[kReplayVectors];
      V taken[kReplayVectors];
      takeTestedSteps(first, steps, states, taken);
      T counts[kReplayVectors * kLanes] = {};
      for (size_t v = 0, i = first; v < kReplayVectors && i < escaped.size; ++v, i += kLanes) {
        hn::StoreU(countOf(states[v], taken[v]), D(), counts + v * kLanes);
        if constexpr (kDerivative)
          recordSlopes(states[v], hn::LoadU(D(), escaped.index + i), std::min(kLanes, escaped.size - i));
      }
      for (size_t i = first; i < std::min(escaped.size, first + kReplayVectors * kLanes); ++i) {
        results[static_cast<int32_t>(escaped.index[i])] = static_cast<double>(start) + counts[i - first];
      }
    }
  }

  /// As Finish::fraction, added to the steps taken.
  HWY_INLINE V countOf(State state, V taken) const {
    const D d;
    const V most = splat(d, std::numeric_limits<T>::max() / 4);
    const V size = hn::IfThenElse(norm(state.z) < most, norm(state.z), most);
    const V height = hn::Max(quickLog2(d, size) * hn::Set(d, perLog2Bailout_), splat(d, 1));
    const V fraction = hn::NegMulAdd(quickLog2(d, height), hn::Set(d, perLog2Power_), splat(d, 1));
    return taken + hn::Clamp(fraction, hn::Zero(d), splat(d, Finish::kLargestFraction));
  }

  HWY_NOINLINE void recordSlopes(State state, V index, size_t lanes) {
    T parts[5][kLanes];
    size_t row = 0;
    for (const V part : {state.z.x, state.z.y, state.dz.x, state.dz.y, index})
      hn::StoreU(part, D(), parts[row++]);
    for (size_t lane = 0; lane < lanes; ++lane) {
      Finish::setSlope(out_, static_cast<int32_t>(parts[4][lane]), {parts[0][lane], parts[1][lane]},
                       {parts[2][lane], parts[3][lane]});
    }
  }

  const DirectJob& job_;
  Step step_;
  Escapes& out_;
  T perLog2Bailout_ = static_cast<T>(Finish(job_.formula).perLogBailout * std::numbers::ln2);
  T perLog2Power_ = static_cast<T>(Finish(job_.formula).perLogPower * std::numbers::ln2);
  bool staysEscaped_ = staysEscaped();
  std::complex<double> direction_, seed_, firstSaved_ = 1e9;
  double cycleTolerance_ = 0;
  List live_{}, escaped_{};
};

}  // namespace

void iterate(const DirectJob& job, const Points& points, Derivative derivative, Escapes& out,
             const Cancel& cancel, const Handover* handover) {
  const auto run = [&](auto step, auto folded) {
    using Step = decltype(step);
    if (derivative != Derivative::None) {
      DirectKernel<double, Step, folded(), true>(job, step, out).run(points, derivative, cancel, handover);
    } else if (job.useFloats) {
      DirectKernel<float, Step, folded(), false>(job, step, out).run(points, derivative, cancel, handover);
    } else {
      DirectKernel<double, Step, folded(), false>(job, step, out).run(points, derivative, cancel, handover);
    }
  };
  const Formula& formula = job.formula;
  if (!formula.hasWholePower()) {
    run(RealPowerStep{formula.power}, std::true_type());
  } else if (formula.power != 2) {
    run(WholePowerStep{static_cast<unsigned>(formula.power)}, std::true_type());
  } else if (formula.fold != Fold::None) {
    run(SquareStep(), std::true_type());
  } else {
    run(SquareStep(), std::false_type());
  }
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel {

HWY_EXPORT(iterate);

void iterateDirectly(const DirectJob& job, const Points& points, Derivative derivative, Escapes& out,
                     const Cancel& cancel, const Handover* handover) {
  // The kernel writes every count, so they need no clearing.
  out.resize(points.size(), derivative != Derivative::None);
  HWY_DYNAMIC_DISPATCH(iterate)(job, points, derivative, out, cancel, handover);
}

}  // namespace mandelreel
#endif
