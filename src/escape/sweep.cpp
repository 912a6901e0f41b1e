#include "escape/sweep.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "escape/sweep.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/vector_math-inl.h"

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
HWY_INLINE void apply(const PowerMove& move, Z& delta, Z c, Z& derivative, Z seed) {
  const auto fold = [&](size_t part, V& value, V& slope) HWY_ATTR {
    const V kept = value * all(move.sign[part]);
    const V mirrored = all(move.mirror[part]) - kept;
    if constexpr (kDerivative)
      slope = slope * hn::IfThenElse(mirrored > kept, all(-move.sign[part]), all(move.sign[part]));
    value = hn::Max(kept, mirrored);
  };
  fold(0, delta.x, derivative.x);
  fold(1, delta.y, derivative.y);

  const Z reference = all(move.reference);
  const Z z = reference + delta * all(move.toReference);
  Z sum = z + reference;
  Z zPower = z;
  Z referencePower = reference;
  for (int i = 2; i < move.power; ++i) {
    referencePower = referencePower * reference;
    sum = mulAdd(sum, z, referencePower);
    if constexpr (kDerivative) zPower = zPower * z;
  }
  if constexpr (kDerivative)
    derivative = mulAdd(zPower * all(move.scale * move.power), derivative, seed * all(move.cScale));
  delta = mulAdd(sum * all(move.scale), delta, c * all(move.cScale));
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

template <class Move, bool kDerivative>
void sweep(Lanes& lanes, const Move& sharedMove, const ExitTest& arrival, std::complex<double> direction,
           SweepResult& result) {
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
  result.largestNorm = hn::GetLane(hn::MaxOfLanes(d, largest));
  result.smallestNorm = hn::GetLane(hn::MinOfLanes(d, smallest));
}

}  // namespace

Sweeps sweepsOfTarget(bool derivative) {
  if (derivative) return {sweep<SquareMove, true>, sweep<PowerMove, true>, sweep<SkipMove, true>};
  return {sweep<SquareMove, false>, sweep<PowerMove, false>, sweep<SkipMove, false>};
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel {

HWY_EXPORT(sweepsOfTarget);

Sweeps chooseSweeps(bool derivative) { return HWY_DYNAMIC_DISPATCH(sweepsOfTarget)(derivative); }

}  // namespace mandelreel
#endif
