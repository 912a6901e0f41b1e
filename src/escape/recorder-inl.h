// From an orbit's first z past the bailout to a sample. Every kernel's escapes end here. Compiled once for
// each target.
#if defined(MANDELREEL_ESCAPE_RECORDER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_ESCAPE_RECORDER_INL_H
#undef MANDELREEL_ESCAPE_RECORDER_INL_H
#else
#define MANDELREEL_ESCAPE_RECORDER_INL_H
#endif

#include "escape/direct.h"
#include "escape/rules-inl.h"
#include "escape/trail-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

template <class T>
class Recorder {
  using D = hn::ScalableTag<T>;
  using V = hn::Vec<D>;
  static constexpr size_t kLanes = hn::MaxLanes(D());
  /// Under 1 even as a float added to a block's steps, so that rounding down gives the count.
  static constexpr double kLargestFraction = 0.99999;
  /// A point 1e-15 pixels from the set is as good as on it, and a float can still square this.
  static constexpr double kSteepest = 1e15;

 public:
  explicit Recorder(const DirectCall& call)
      : out_(call.out),
        channels_(call.wanted.channels),
        phase_(call.handover != nullptr ? call.handover->phase : 0) {
    const Formula& formula = call.job.formula;
    perLog2Bailout_ = static_cast<T>(0.5 / std::log2(std::max(formula.bailout, 1.01)));
    perLog2Power_ = static_cast<T>(1 / std::log2(formula.power));
    if (formula.highestPower() == formula.power) return;
    for (const FormulaStep& step : formula.steps)
      perLog2Powers_.push_back(static_cast<T>(1 / std::log2(step.degree())));
  }

  bool hasChannels() const { return channels_ != ChannelSet(); }

  /// 1 − log_p(ln |z| / ln R), within 1e-4, for orbits that escaped `taken` steps after iteration `start`. p
  /// is the degree of the last step.
  HWY_INLINE V fractionOf(Complex<V> z, int64_t start, V taken) const {
    const D d;
    const V height = hn::Max(quickLog2(d, sizeOf(z)) * hn::Set(d, perLog2Bailout_), splat(d, 1));
    const V scale =
        HWY_LIKELY(perLog2Powers_.empty()) ? hn::Set(d, perLog2Power_) : scalesAfter(start, taken);
    return hn::Clamp(hn::NegMulAdd(quickLog2(d, height), scale, splat(d, 1)), hn::Zero(d),
                     splat(d, kLargestFraction));
  }

  /// Writes the channels of the lanes whose bits are set in `lanes`.
  HWY_NOINLINE void record(const OrbitState<V>& state, V fraction, V index, unsigned lanes) const {
    const D d;
    T places[kLanes];
    hn::StoreU(index, d, places);
    const auto put = [&](SampleChannel channel, V value) HWY_ATTR {
      if (!channels_.has(channel)) return;
      T values[kLanes];
      hn::StoreU(value, d, values);
      float* column = out_.channels[channel].data();
      for (unsigned left = lanes; left != 0; left &= left - 1) {
        const int lane = std::countr_zero(left);
        column[static_cast<int32_t>(places[lane])] = static_cast<float>(values[lane]);
      }
    };
    const Complex<V> z = state.z;
    if (channels_.has(kAngle)) {
      const V turns = angleOf(d, z) * splat(d, 0.5 / std::numbers::pi);
      put(kAngle, turns - hn::Floor(turns));
    }
    if (channels_.hasAny(kSlopes)) {
      // The gradient of ln ln |z| is z·conj(z′) / (|z|²·ln |z|).
      const V size = hn::Max(sizeOf(z), splat(d, 1.01));
      const Complex<V> scaled = z * (splat(d, 2 / std::numbers::ln2) / size / quickLog2(d, size));
      const Complex<V> slope = scaled * Complex<V>{state.dz.x, hn::Neg(state.dz.y)};
      const V steepness = hn::Abs(slope.x) + hn::Abs(slope.y), most = splat(d, kSteepest);
      const auto finite = steepness < hn::Set(d, std::numeric_limits<T>::max());
      const V cut = most / hn::Max(steepness, most);
      put(kSlopeX, hn::IfThenElse(finite, slope.x * cut, most));
      put(kSlopeY, hn::IfThenElse(finite, slope.y * cut, most));
    }
    if (channels_.hasAny(kTrails)) {
      const Complex<V> before = state.trail,
                       after = withStep(
                           d, before,
                           z * (splat(d, 1) /
                                hn::Max(splat(d, 1), (hn::Abs(z.x) + hn::Abs(z.y)) * splat(d, 1e-100))));
      const V stripes = hn::MulAdd(after.x - before.x, fraction, before.x) - splat(d, 0.5);
      put(kStripes, hn::Clamp(hn::MulAdd(stripes, splat(d, Trail::kStripeGain), splat(d, 0.5)), hn::Zero(d),
                              splat(d, 1)));
      put(kTrap, hn::MulAdd(after.y - before.y, fraction, before.y));
    }
  }

 private:
  /// |z|², held short of infinity.
  static HWY_INLINE V sizeOf(Complex<V> z) {
    const V most = splat(D(), std::numeric_limits<T>::max() / 4);
    return hn::IfThenElse(norm(z) < most, norm(z), most);
  }

  HWY_NOINLINE V scalesAfter(int64_t start, V taken) const {
    T values[kLanes];
    hn::StoreU(taken, D(), values);
    const size_t length = perLog2Powers_.size();
    for (T& value : values)
      value = perLog2Powers_[(phase_ + start + static_cast<size_t>(value) + length - 1) % length];
    return hn::LoadU(D(), values);
  }

  Samples& out_;
  ChannelSet channels_;
  int64_t phase_;
  T perLog2Bailout_, perLog2Power_;
  std::vector<T> perLog2Powers_;  ///< for each step, if they differ
};

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
