// Emission and absorption along rays.
#if defined(MANDELREEL_SOLID_CLOUD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_SOLID_CLOUD_INL_H
#undef MANDELREEL_SOLID_CLOUD_INL_H
#else
#define MANDELREEL_SOLID_CLOUD_INL_H
#endif

#include "solid/field-inl.h"
#include "solid/wavefront-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::solid::HWY_NAMESPACE {

/// Red, green and blue at a place on the palette, from one lookup.
template <class T>
HWY_INLINE Points<T> colorAt(const Cloud& cloud, const Pack<T>& trips) {
  const hn::ScalableTag<T> real;
  const hn::RebindToSigned<decltype(real)> whole;
  const auto* table = std::get<std::vector<hwy::MakeSigned<T>>>(cloud.colors).data();
  const auto low = hn::Set(whole, Cloud::kColors - 1);
  const Pack<T> rounded = mulAdd(trips, all<T>(Cloud::kColors), all<T>(kRounder<T>));
  const auto codes =
      MANDELREEL_EACH_VECTOR(hn::GatherIndex(whole, table, hn::And(hn::BitCast(whole, rounded.v[i]), low)));
  const Points<T> roots{
      {MANDELREEL_EACH_VECTOR(hn::ConvertTo(real, hn::ShiftRight<20>(codes[i])))},
      {MANDELREEL_EACH_VECTOR(hn::ConvertTo(real, hn::And(hn::ShiftRight<10>(codes[i]), low)))},
      {MANDELREEL_EACH_VECTOR(hn::ConvertTo(real, hn::And(codes[i], low)))}};
  return {roots.x * roots.x, roots.y * roots.y, roots.z * roots.z};
}

/// One step of each ray through the fog. Lengths and heights are in thicknesses.
///
/// The density is u², with u = 1 / (1 + falloff·|height|) and height the estimated distance from the set.
/// Between two samples the height is taken to change linearly and the density is integrated exactly, so a
/// step across the bright layer gathers the same light wherever it falls, and no slices show.
///
/// A *safe* step is as long as the estimate allows. But the estimate is often a hundredth of the true
/// distance, so steps grow beyond that while they err little. With `surprise` the share by which u misses
/// what the last slope foretold, and `turning` the way travelled along the palette, a step that absorbs
/// `share` errs by about
///
///     share · (|surprise| + turning² + share / 2) / 6.
///
/// The constants were searched for the fewest iterations at which bulbs of powers 1.4 to 8 have no more
/// noise, against steps a seventh as long, than safe steps leave.
template <class T>
class FogStep {
 public:
  enum {
    kRed = kFirstFreeColumn,
    kGreen,
    kBlue,
    kMoment,  ///< the sum of share × distance
    kTransmittance,
    kStep,    ///< from the last accepted sample to the tip
    kHeight,  ///< at that sample
    kTrap,
    kSlope,  ///< of the height, on the way there
    kWall,   ///< from there to a point known to be across the wall
    kColumns
  };
  using Front = Wavefront<T, kColumns>;
  using Packs = typename Front::Packs;
  static constexpr double kNoWall = 1e9;

  FogStep(const DistanceField& shape, Effort& effort, const Cloud& cloud)
      : shape_(shape),
        effort_(effort),
        cloud_(cloud),
        toHeight_((shape.insideOut ? -1 : 1) / cloud.thickness),
        innerFalloff_(shape.insideOut ? -12 : -1),
        thickness_(cloud.thickness),
        density_(cloud.density),
        stride_(cloud.stride),
        boldness_(-cloud.boldness),
        looseness_(cloud.looseness),
        trapSpread_(cloud.trapSpread),
        depthSpread_(cloud.depthSpread),
        colorOffset_(cloud.colorOffset) {}

  /// Rays go on together until an eighth have ended, since squeezing them out costs as much as a step.
  HWY_INLINE Flags<T> operator()(Packs& p) const {
    Flags<T> live = p[kTransmittance] > 0;
    do {
      live = live & advance(p, live);
    } while (8 * countOf(live) > 7 * Pack<T>::kSize);
    return live;
  }

 private:
  /// Of six times a step's error. A step that errs `kRejection` times as much is taken back and halved.
  static constexpr double kTolerance = 7e-4, kRejection = 4.8;
  /// A palette has some nine colours a trip, and the trap is read by its logarithm.
  static constexpr double kTurnsPerTrip = 2.7;
  /// The longest step that may cross the wall, where the height has a kink; in strides.
  static constexpr double kCrossing = 0.4;
  /// A step goes this share of the way to where the slope says that the wall is.
  static constexpr double kApproach = 0.75;
  /// What lies behind this would change a pixel by about a code.
  static constexpr double kOpaque = 0.005;

  HWY_INLINE Flags<T> advance(Packs& p, const Flags<T>& live) const {
    const Field<T> field = shape_.at(Front::tips(p), effort_);
    const Pack<T> zero = all<T>(0), one = all<T>(1);
    const Pack<T> height = field.clearance * toHeight_, last = p[kHeight], step = p[kStep];

    // What the step absorbs. The surprise measures the height's bend, and so corrects the straight line.
    const Pack<T> here = rootDensity(height), before = rootDensity(last), rise = height - last;
    const Flags<T> crosses = height * last < 0;
    const Pack<T> density = choose(crosses, (height * here - last * before) / rise, here * before);
    const Pack<T> surprise =
        negMulAdd(p[kSlope], step, rise) * choose(height < 0, here * innerFalloff_, here);
    const Pack<T> bend = mulAdd(min(max(surprise, -1.0 / 3), 1.0 / 3), all<T>(1.0 / 6), one);
    const Pack<T> depth = density * step * density_ * bend;
    const Pack<T> growth = mulAdd(depth, all<T>(0.5), one) * depth;  // e^depth − 1
    const Pack<T> taken = choose(live, p[kTransmittance] * growth / (growth + 1), zero);

    // Whether it stands.
    const Pack<T> trap = mulAdd(field.trap + p[kTrap], all<T>(0.5), all<T>(Cloud::kLeastTrap));
    const Pack<T> turning = (field.trap - p[kTrap]) / trap * (T(kTurnsPerTrip) * trapSpread_);
    const Pack<T> error =
        taken * mulAdd(taken, all<T>(0.5), mulAdd(turning, turning, abs(surprise))) * (1 / kTolerance);
    const Pack<T> safe = safeStep(height);
    const Flags<T> overshoots = crosses & (step > T(kCrossing) * stride_);
    const Flags<T> retreats = overshoots | ((error > kRejection) & (step > min(safe, safeStep(last))));
    absorb(p, choose(retreats, zero, taken), trap);

    // The next step. The fourth root reacts less than the error's order would, so that steps do not ring.
    const Pack<T> toWall = choose(rise * height < 0, abs(height / rise) * step, all<T>(kNoWall));
    const Pack<T> bold =
        min(step / max(sqrt(sqrt(error)), 0.5), min(toWall * kApproach, boldestStep(height)));
    const Pack<T> free = max(bold, choose(step > 0, min(safe * 0.93, step * 3), safe));
    // Once the wall is bracketed, it is found by halving.
    const Pack<T> left = p[kWall] - step;
    const Pack<T> wall = choose(crosses | (left < 0.01), all<T>(kNoWall), left);
    const Pack<T> next = min(free, choose(wall > T(kCrossing) * stride_, wall * 0.5, wall));

    p[kWall] = choose(overshoots, step, choose(retreats, p[kWall], wall));
    p[kStep] = choose(retreats, step * 0.5, next);
    p[kSlope] = choose(retreats, p[kSlope], choose(step > 0, rise / step, zero));
    p[kHeight] = choose(retreats, last, height);
    p[kTrap] = choose(retreats, p[kTrap], field.trap);
    const Flags<T> within = (p[kTravelled] < p[kLength]) | retreats;
    // A ray that has ended stays, or its ever longer steps would overflow while it waits for the others.
    const Pack<T> move = choose(live, choose(retreats, step * -0.5, next), zero);
    p[kTravelled] = mulAdd(move, all<T>(thickness_), p[kTravelled]);
    return within & (p[kTransmittance] > kOpaque);
  }

  HWY_INLINE void absorb(Packs& p, const Pack<T>& share, const Pack<T>& trap) const {
    const Pack<T> absorbed = mulAdd(share, all<T>(0.5), all<T>(1) - p[kTransmittance]);
    const Points<T> color =
        colorAt(cloud_, mulAdd(log2<Fit::Rough>(trap), all<T>(trapSpread_),
                               mulAdd(absorbed, all<T>(depthSpread_), all<T>(colorOffset_))));
    p[kRed] = mulAdd(color.x, share, p[kRed]);
    p[kGreen] = mulAdd(color.y, share, p[kGreen]);
    p[kBlue] = mulAdd(color.z, share, p[kBlue]);
    p[kMoment] = mulAdd(p[kTravelled], share, p[kMoment]);
    p[kTransmittance] = p[kTransmittance] - share;
  }

  HWY_INLINE Pack<T> rootDensity(const Pack<T>& height) const {
    return all<T>(1) / (max(height, height * innerFalloff_) + 1);
  }

  /// Near the wall of the hollow, the height is far under the true distance and the fog is thin.
  HWY_INLINE Pack<T> safeStep(const Pack<T>& height) const {
    const Pack<T> sure = abs(height) * 0.8;
    return max(sure, min(height * boldness_, sure + 8)) + stride_;
  }

  /// Past this, a filament could lie unseen between two samples.
  HWY_INLINE Pack<T> boldestStep(const Pack<T>& height) const {
    return choose(height < 0, mulAdd(height, all<T>(-9), all<T>(T(1.75) * stride_)),
                  mulAdd(height, all<T>(3), all<T>(10 * stride_))) *
           looseness_;
  }

  const DistanceField& shape_;
  Effort& effort_;
  const Cloud& cloud_;
  T toHeight_, innerFalloff_, thickness_, density_, stride_, boldness_, looseness_, trapSpread_, depthSpread_,
      colorOffset_;
};

template <class T>
void gatherIn(const DistanceField& shape, Effort& effort, std::span<const Cone> cones, const Cloud& cloud,
              CloudResult* results) {
  using Step = FogStep<T>;
  using Row = typename Step::Front::Row;
  Row initial{};
  initial[Step::kTransmittance] = 1;
  initial[Step::kWall] = Step::kNoWall;
  typename Step::Front front(cones, initial);
  const Step step(shape, effort, cloud);
  while (!front.empty())
    front.advance(step, [&](size_t index, const Row& row) {
      const Rgb codes{float(row[Step::kRed]), float(row[Step::kGreen]), float(row[Step::kBlue])};
      const auto passing = float(row[Step::kTransmittance]);
      results[index] = {codes * (1.F / (1023 * 1023)), passing,
                        float(cones[index].start + row[Step::kMoment] / std::max(1 - passing, 1e-6F))};
    });
}

}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
