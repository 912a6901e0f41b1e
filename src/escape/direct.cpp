#include "escape/direct.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "escape/direct.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/large_vector.h"
#include "escape/finish.h"
#include "escape/packer-inl.h"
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
  static constexpr size_t kSlack = 8 * kLanes;

  struct State {
    Z z, dz;
  };
  struct Column {
    T *x, *y;
    HWY_INLINE Z load(size_t i) const { return {hn::LoadU(D(), x + i), hn::LoadU(D(), y + i)}; }
    HWY_INLINE void pack(Z z, const Packer<D>& keep, size_t i) const {
      keep.store(z.x, x + i);
      keep.store(z.y, y + i);
    }
  };
  struct List {
    Column z, dz, c, saved;
    T* index;
    size_t size = 0;
  };

 public:
  DirectKernel(const DirectJob& job, Step step, Escapes& out) : job_(job), step_(step), out_(out) {}

  HWY_NOINLINE void run(const Points& points, Derivative derivative, const Cancel& cancel,
                        const Handover* handover) {
    allocate(points.size());
    const double unit = points.unit.toDouble();
    direction_ = derivative == Derivative::AlongY ? std::complex<double>(0, 1) : 1;
    seed_ = job_.formula.julia ? 0 : direction_ * unit;
    cycleTolerance_ = sizeof(T) == 4 ? 1e-6 : std::clamp(unit * 1e-5, 1e-15, 1e-10);
    const int64_t start = load(points, handover);

    int64_t nextSave = start + 16;
    // The first round takes no step: a Julia point may start past a small bailout, and come back.
    for (int64_t n = start, block = 0; live_.size > 0;) {
      cancel.check();
      const size_t before = live_.size;
      out_.nanoseconds += static_cast<double>(before) * kStepCost * static_cast<double>(block + kRoundCost);
      if (block > 0 || !staysEscaped_) advance(static_cast<int>(block));
      replay(n, static_cast<int>(block));
      n += block;
      block = std::min(block == 0 && (start > 0 || handover != nullptr) ? 24 : nextBlock(block, before),
                       job_.limit - n);
      if (n >= job_.limit) break;
      if (n >= nextSave) {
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
    return formula.bailout >= std::max(std::pow(2, 1 / (formula.power - 1)), std::abs(job_.c));
  }

  /// Long blocks save rounds, and short ones save replaying. The balance follows from the share of the points
  /// that the last block finished. Multiples of 12 meet the commonest cycles at once.
  int64_t nextBlock(int64_t last, size_t liveBefore) const {
    if (!staysEscaped_) return 1;
    if (last == 0) return 6;
    const double stepsLeft =
        static_cast<double>(last * liveBefore) / static_cast<double>(liveBefore - live_.size + 1);
    const auto best = static_cast<int64_t>(std::sqrt(stepsLeft * kRoundCost / 5));
    return std::min(2 * last, std::clamp<int64_t>((best + 6) / 12 * 12, 12, 120));
  }

  void allocate(size_t points) {
    const size_t stride = (points + kSlack) / 64 * 64 + 80;
    thread_local LargeVector<T> storage;
    if (storage.size() < 18 * stride + 16) storage.resize(18 * stride + 16);
    T* next = storage.data() + (-reinterpret_cast<uintptr_t>(storage.data()) & 63) / sizeof(T);
    for (List* list : {&live_, &escaped_}) {
      for (T** array : {&list->z.x, &list->z.y, &list->c.x, &list->c.y, &list->index, &list->saved.x,
                        &list->saved.y, &list->dz.x, &list->dz.y}) {
        *array = next;
        next += stride;
      }
    }
  }

  /// into = from·scale + shift
  static void convert(std::span<const double> from, double scale, double shift, T* into) {
    const hn::ScalableTag<double> wide;
    const hn::Rebind<T, decltype(wide)> narrow;
    size_t i = 0;
    for (; i + hn::Lanes(wide) <= from.size(); i += hn::Lanes(wide)) {
      const auto value = hn::LoadU(wide, &from[i]) * hn::Set(wide, scale) + hn::Set(wide, shift);
      if constexpr (sizeof(T) == 4) {
        hn::StoreU(hn::DemoteTo(narrow, value), narrow, into + i);
      } else {
        hn::StoreU(value, narrow, into + i);
      }
    }
    for (; i < from.size(); ++i) into[i] = static_cast<T>(from[i] * scale + shift);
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

  /// Fills the live list, and returns the iteration that it is at.
  int64_t load(const Points& points, const Handover* handover) {
    const D d;
    const double unit = points.unit.toDouble();
    const bool plainSquare = !kFolded && staysEscaped_ && handover == nullptr;
    const SeriesStart series = plainSquare && sizeof(T) == 8 ? findSeriesStart(job_, points) : SeriesStart();
    const List& input = escaped_;  // free until the first round
    convert(points.x, unit, job_.origin.real(), input.c.x);
    convert(points.y, unit, job_.origin.imag(), input.c.y);
    if (handover != nullptr) {
      convert(handover->x, 1, 0, input.z.x);
      convert(handover->y, 1, 0, input.z.y);
      convert(handover->dx, 1, 0, input.dz.x);
      convert(handover->dy, 1, 0, input.dz.y);
    } else if (series.iterations > 0) {
      convert(points.x, 1 / series.radius, -series.center.real() / series.radius, input.z.x);
      convert(points.y, 1 / series.radius, -series.center.imag() / series.radius, input.z.y);
    }

    const bool julia = job_.formula.julia;
    size_t size = 0;
    for (size_t i = 0; i < points.size(); i += kLanes) {
      const Z point = input.c.load(i);
      const V index = hn::Iota(d, 0) + splat(d, i);
      auto open = index < splat(d, points.size());
      if (plainSquare && !julia) {
        const auto inside = hn::And(open, inMainBulbs(point));
        markInside(index, inside);
        open = hn::AndNot(inside, open);
      }
      const Packer<D> keep(open);
      const State state = handover != nullptr     ? stateAt(input, i)
                          : series.iterations > 0 ? evaluate(series, input.z.load(i))
                          : julia                 ? State{point, constant(direction_ * unit)}
                                                  : State{constant(0), constant(0)};
      live_.z.pack(state.z, keep, size);
      if (!julia) live_.c.pack(point, keep, size);
      live_.saved.pack(constant(1e9), keep, size);
      if constexpr (kDerivative) live_.dz.pack(state.dz, keep, size);
      keep.store(index, live_.index + size);
      size += keep.count();
    }
    live_.size = size;
    return series.iterations;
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

  HWY_NOINLINE void replay(int64_t start, int steps) {
    const D d;
    const Folder<D> folder(d, job_.formula.fold);
    const V bailout = splat(d, job_.formula.bailout * job_.formula.bailout);
    const List escaped = escaped_;
    for (size_t first = 0; first < escaped.size; first += kReplayVectors * kLanes) {
      State states[kReplayVectors];
      Z c[kReplayVectors];
      V taken[kReplayVectors];
#pragma GCC unroll 8
      for (int v = 0; v < kReplayVectors; ++v) {
        states[v] = stateAt(escaped, first + v * kLanes);
        c[v] = cAt(escaped, first + v * kLanes);
        taken[v] = hn::Zero(d);
      }
      for (int k = 0; k < steps; ++k) {
#pragma GCC unroll 8
        for (int v = 0; v < kReplayVectors; ++v) {
          const auto bounded = norm(states[v].z) <= bailout;
          const State stepped = next(states[v], c[v], folder);
          states[v].z = choose(bounded, stepped.z, states[v].z);
          if constexpr (kDerivative) states[v].dz = choose(bounded, stepped.dz, states[v].dz);
          taken[v] = hn::IfThenElse(bounded, taken[v] + splat(d, 1), taken[v]);
        }
      }
#pragma GCC unroll 8
      for (int v = 0; v < kReplayVectors; ++v) {
        const size_t i = first + v * kLanes;
        if (i < escaped.size) record(states[v], taken[v], start, i);
      }
    }
    escaped_.size = 0;
  }

  HWY_INLINE void record(State state, V taken, int64_t start, size_t first) {
    const D d;
    const V most = splat(d, std::numeric_limits<T>::max() / 4);
    const V size = hn::IfThenElse(norm(state.z) < most, norm(state.z), most);
    const V height = hn::Max(hn::Log(d, size) * splat(d, finish_.perLogBailout), splat(d, 1));
    const V fraction = hn::NegMulAdd(hn::Log(d, height), splat(d, finish_.perLogPower), splat(d, 1));
    HWY_ALIGN T counts[kLanes];
    HWY_ALIGN T slope[4][kLanes];
    hn::Store(taken + hn::Clamp(fraction, hn::Zero(d), splat(d, Finish::kLargestFraction)), d, counts);
    if constexpr (kDerivative) {
      hn::Store(state.z.x, d, slope[0]);
      hn::Store(state.z.y, d, slope[1]);
      hn::Store(state.dz.x, d, slope[2]);
      hn::Store(state.dz.y, d, slope[3]);
    }
    const size_t lanes = std::min(kLanes, escaped_.size - first);
    const T* indices = escaped_.index + first;
    double* results = out_.counts.data();
    for (size_t lane = 0; lane < lanes; ++lane) {
      const auto index = static_cast<int32_t>(indices[lane]);
      results[index] = static_cast<double>(start) + counts[lane];
      if constexpr (kDerivative) {
        Finish::setSlope(out_, index, {slope[0][lane], slope[1][lane]}, {slope[2][lane], slope[3][lane]});
      }
    }
  }

  const DirectJob& job_;
  Step step_;
  Escapes& out_;
  Finish finish_{job_.formula};
  bool staysEscaped_ = staysEscaped();
  std::complex<double> direction_, seed_;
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
  out.reset(points.size(), derivative != Derivative::None);
  HWY_DYNAMIC_DISPATCH(iterate)(job, points, derivative, out, cancel, handover);
}

}  // namespace mandelreel
#endif
