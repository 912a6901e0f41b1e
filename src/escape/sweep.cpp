#include "escape/sweep.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "escape/sweep.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "escape/trail-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {
namespace {

using D = hn::CappedTag<double, Lanes::kWidestVector>;
using V = hn::Vec<D>;
using Z = Complex<V>;

HWY_INLINE V all(double value) { return hn::Set(D(), value); }
HWY_INLINE Z all(std::complex<double> value) { return {all(value.real()), all(value.imag())}; }

template <bool kDerivative>
HWY_INLINE void apply(const SquareMove& move, Z& delta, Z c, Z& derivative, Z seed) {
  const Z sum = all(move.twiceReference) + delta;
  if constexpr (kDerivative) derivative = mulAdd(sum + delta, derivative, seed * all(move.cScale));
  delta = mulAdd(sum, delta, c * all(move.cScale));
}

template <bool kDerivative>
HWY_INLINE void apply(const FoldMove& move, Z& delta, Z& derivative) {
  const auto fold = [&](size_t part, V& value, V& slope) HWY_ATTR {
    const V kept = value * all(move.sign[part]), mirrored = all(move.mirror[part]) - kept;
    if constexpr (kDerivative)
      slope = slope * hn::IfThenElse(mirrored > kept, all(-move.sign[part]), all(move.sign[part]));
    value = hn::Max(kept, mirrored);
  };
  fold(0, delta.x, derivative.x);
  fold(1, delta.y, derivative.y);
}

template <bool kDerivative>
HWY_INLINE void apply(const RaiseMove& move, Z& delta, Z& derivative) {
  const Z reference = all(move.reference), z = reference + delta * all(move.toReference);
  Z sum = z + reference, zPower = z, referencePower = reference;
  for (int i = 2; i < move.power; ++i) {
    referencePower = referencePower * reference;
    sum = mulAdd(sum, z, referencePower);
    if constexpr (kDerivative) zPower = zPower * z;
  }
  if constexpr (kDerivative) derivative = zPower * all(move.power) * derivative;
  delta = sum * delta;
}

template <bool kDerivative, class Move>
HWY_INLINE void addC(const Move& move, Z& delta, Z c, Z& derivative, Z seed) {
  if constexpr (kDerivative) derivative = derivative * all(move.scale) + seed * all(move.cScale);
  delta = delta * all(move.scale) + c * all(move.cScale);
}

template <bool kDerivative>
HWY_INLINE void apply(const PowerMove& move, Z& delta, Z c, Z& derivative, Z seed) {
  apply<kDerivative>(move.fold, delta, derivative);
  apply<kDerivative>(move.raise, delta, derivative);
  addC<kDerivative>(move, delta, c, derivative, seed);
}

template <bool kDerivative>
HWY_INLINE void apply(const StepsMove& move, Z& delta, Z c, Z& derivative, Z seed) {
  Z stored = delta, storedDerivative = derivative;
  for (const StepsMove::Word& word : move.words) {
    if (word.kind == Op::Power) {
      apply<kDerivative>(word.raise, delta, derivative);
    } else if (word.kind <= Op::NegY) {
      apply<kDerivative>(word.fold, delta, derivative);
    } else if (word.kind == Op::Store) {
      stored = delta;
      storedDerivative = derivative;
    } else if (word.kind == Op::Rotate) {
      if constexpr (kDerivative) derivative = derivative * all(word.turn);
      delta = delta * all(word.turn);
    } else {
      const MultiplyMove& by = word.multiply;
      const Z factor = (all(by.stored) + stored * all(by.toStored)) * all(by.scale);
      if constexpr (kDerivative) {
        const Z z = (all(by.reference) + delta * all(by.toReference)) * all(by.storedScale);
        derivative = mulAdd(derivative, factor, z * storedDerivative);
      }
      delta = mulAdd(delta, factor, all(by.reference * by.storedScale) * stored);
    }
  }
  addC<kDerivative>(move, delta, c, derivative, seed);
}

HWY_INLINE Z linear(const SkipMove& move, Z z, Z c) {
  const auto row = [&](size_t i) HWY_ATTR {
    const V ofC = hn::MulAdd(all(move.b[i]), c.x, all(move.b[i + 1]) * c.y);
    return hn::MulAdd(all(move.a[i]), z.x, hn::MulAdd(all(move.a[i + 1]), z.y, ofC));
  };
  return {row(0), row(2)};
}

template <bool kDerivative>
HWY_INLINE void apply(const SkipMove& move, Z& delta, Z c, Z& derivative, Z seed) {
  constexpr size_t kLast = Skip::kTerms - 1;
  Z series = all(move.k[kLast]);
  Z slope = all(move.k[kLast] * (kLast + 2.0));
#pragma GCC unroll 8
  for (size_t i = 1; i <= kLast; ++i) {
    const size_t n = kLast - i;
    series = mulAdd(series, delta, all(move.k[n]));
    if constexpr (kDerivative) slope = mulAdd(slope, delta, all(move.k[n] * (static_cast<double>(n) + 2)));
  }
  if constexpr (kDerivative) derivative = linear(move, mulAdd(slope * delta, derivative, derivative), seed);
  delta = linear(move, mulAdd(series * delta, delta, delta), c);
}

/// |δ|² over the lanes.
struct Extremes {
  V largest, smallest;

  void report(SweepResult& result) const {
    result.largestNorm = hn::GetLane(hn::MaxOfLanes(D(), largest));
    result.smallestNorm = hn::GetLane(hn::MinOfLanes(D(), smallest));
  }
};

template <class Move, bool kDerivative>
HWY_INLINE Extremes moveLanes(Lanes& lanes, const Move& sharedMove, const ExitTest& arrival,
                              std::complex<double> direction, SweepResult& result) {
  const D d;
  const Move move = sharedMove;  // a copy cannot alias the lanes, so it stays in registers
  const Z reference = all(arrival.reference);
  const V escapeNorm = all(arrival.escapeNorm);
  const V rebaseRatio = all(arrival.rebaseRatio);
  const V handoverNorm = all(arrival.handoverNorm);
  const Z seed = all(direction);
  const size_t size = lanes.size;
  V largest = hn::Zero(d);
  V smallest = all(HUGE_VAL);
  size_t leavers = 0;
  for (size_t i = 0; i < size; i += hn::Lanes(d)) {
    Z delta{hn::Load(d, &lanes.x[i]), hn::Load(d, &lanes.y[i])};
    Z derivative = kDerivative ? Z{hn::Load(d, &lanes.dx[i]), hn::Load(d, &lanes.dy[i])} : delta;
    apply<kDerivative>(move, delta, Z{hn::Load(d, &lanes.cx[i]), hn::Load(d, &lanes.cy[i])}, derivative,
                       seed);
    hn::Store(delta.x, d, &lanes.x[i]);
    hn::Store(delta.y, d, &lanes.y[i]);
    if constexpr (kDerivative) {
      hn::Store(derivative.x, d, &lanes.dx[i]);
      hn::Store(derivative.y, d, &lanes.dy[i]);
    }

    const V deltaNorm = norm(delta);
    const V zNorm = norm(reference + delta);
    const auto leaving =
        hn::Or(hn::Or(zNorm > escapeNorm, deltaNorm > handoverNorm), zNorm < deltaNorm * rebaseRatio);
    largest = hn::Max(largest, hn::IfThenZeroElse(leaving, deltaNorm));
    smallest = hn::Min(smallest, deltaNorm);
    if (HWY_UNLIKELY(!hn::AllFalse(d, leaving))) {
      uint8_t bits[8];
      hn::StoreMaskBits(d, leaving, bits);
      for (unsigned left = bits[0]; left != 0; left &= left - 1) {
        result.leaving[leavers++] = static_cast<uint16_t>(i + std::countr_zero(left));
      }
    }
  }
  while (leavers > 0 && result.leaving[leavers - 1] >= size) --leavers;
  result.leavers = leavers;
  return {largest, smallest};
}

template <class Move, bool kDerivative>
void sweep(Lanes& lanes, const Move& move, const ExitTest& arrival, std::complex<double> direction,
           SweepResult& result) {
  moveLanes<Move, kDerivative>(lanes, move, arrival, direction, result).report(result);
}

}  // namespace

void extendTrails(Lanes& lanes, std::complex<double> reference) {
  const D d;
  for (size_t i = 0; i < lanes.size; i += hn::Lanes(d)) {
    const Z z = all(reference) + Z{hn::Load(d, &lanes.x[i]), hn::Load(d, &lanes.y[i])};
    const Z trail = withStep(d, Z{hn::Load(d, &lanes.stripes[i]), hn::Load(d, &lanes.trap[i])}, z);
    hn::Store(trail.x, d, &lanes.stripes[i]);
    hn::Store(trail.y, d, &lanes.trap[i]);
  }
}

/// A small cohort spends more on working out each move than on making it, unless they come in runs.
template <bool kDerivative>
void runSquares(Lanes& lanes, const SquareRun& run, const ExitTest& test, std::complex<double> direction,
                SweepResult& result) {
  constexpr int kLeastPlain = -190;  // log₂ |δ|; see logPlainFloor
  ExitTest arrival = test;
  for (int64_t step = 1;; ++step) {
    if (run.trails) extendTrails(lanes, run.points[step - 1]);
    arrival.reference = run.points[step];
    const Extremes extremes = moveLanes<SquareMove, kDerivative>(
        lanes, {2.0 * run.points[step - 1], run.cScale}, arrival, direction, result);
    const int64_t reach = std::max<int>(run.reaches[step].load(std::memory_order_relaxed), kLeastPlain);
    if (result.leavers > 0 || step == run.mostSteps ||
        hn::AllFalse(D(), extremes.largest > all(powerOfTwo(2 * reach)))) {
      result.steps = step;
      return extremes.report(result);
    }
  }
}

template <bool kDerivative>
constexpr Sweeps kSweeps{runSquares<kDerivative>, sweep<PowerMove, kDerivative>,
                         sweep<StepsMove, kDerivative>, sweep<SkipMove, kDerivative>, extendTrails};

Sweeps sweepsOfTarget(bool derivative) { return derivative ? kSweeps<true> : kSweeps<false>; }

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel {

HWY_EXPORT(sweepsOfTarget);

Sweeps chooseSweeps(bool derivative) { return HWY_DYNAMIC_DISPATCH(sweepsOfTarget)(derivative); }

}  // namespace mandelreel
#endif
