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

inline double E(const char* n, double d) { const char* v = getenv(n); return v ? atof(v) : d; }
/// One step of each ray through the fog. Lengths and heights are in thicknesses.
///
/// The density is 1 / (1 + falloff·|height|)², where height is the estimated distance from the set. Between two
/// samples the height is taken to change linearly and the density is integrated exactly, so a step across the
/// bright layer gathers the same light wherever it falls, and no slices show.
///
/// A *safe* step is as long as the estimate allows. But the estimate is often a hundredth of the true distance,
/// so a step may be some times longer while its error stays small. The error of the midpoint rule is about
/// share·change² / 12, with `share` the light that the step absorbs and `change` that of density and colour across
/// it. A step that errs too much is taken back and halved.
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
    kSlope,  ///< of the height, over the step before
    kTrap,
    kWall,  ///< from that sample to a point known to be across the wall
    kColumns
  };
  using Front = Wavefront<T, kColumns>;
  static constexpr double kNoWall = 1e9;

  FogStep(const DistanceField& shape, Effort& effort, const Cloud& cloud)
      : shape_(shape), effort_(effort), cloud_(cloud), innerFalloff_(shape.insideOut ? 12 : 1) {}

  HWY_INLINE Flags<T> operator()(typename Front::Packs& p) const {
    const Field<T> field = shape_.at(Front::tips(p), effort_);
    effort_.steps += 3 * Pack<T>::kSize;//DBG
    const Pack<T> zero = all<T>(0), one = all<T>(1);
    const Pack<T> height = field.clearance * ((shape_.insideOut ? -1 : 1) / cloud_.thickness);
    const Pack<T> last = p[kHeight], step = p[kStep];

    // What the step absorbs.
    const Pack<T> here = rootDensity(height), before = rootDensity(last);
    const Flags<T> crosses = height * last < 0;
    const Pack<T> rise = height - last;
    const Pack<T> density = choose(crosses, (height * here - last * before) / rise, here * before);
    const Pack<T> surprise = negMulAdd(p[kSlope], step, rise) * choose(height < 0, here * -innerFalloff_, here);
    const Pack<T> depth = density * step * cloud_.density * mulAdd(min(max(surprise, -kCl), kCl), all<T>(kCorr), one);
    const Pack<T> growth = mulAdd(depth, all<T>(0.5), one) * depth;
    const Pack<T> taken = p[kTransmittance] * growth / (growth + 1);

    // Whether it stands. The height has a kink at the wall, so only a short step may cross that.
    const Pack<T> trap = mulAdd(field.trap + p[kTrap], all<T>(0.5), all<T>(Cloud::kLeastTrap));
    const Pack<T> turning = (field.trap - p[kTrap]) / trap * (kChangePerTrip * cloud_.trapSpread);
    const Pack<T> error = taken * (mulAdd(turning, turning, abs(surprise)) + taken * kSelf) * (1 / kTolerance);
    const Pack<T> safe = safeStep(height);
    const Flags<T> overshoots = crosses & (step > kCrossing * cloud_.stride);
    const Flags<T> retreats = overshoots | ((error > kRejection) & (step > min(safe, safeStep(last)) * (kFloor * kRf)));

    const Pack<T> share = choose(retreats, zero, taken);
    const Pack<T> absorbed = one - p[kTransmittance] + share * kMid;
    const Points<T> color =
        colorAt(cloud_, log2(trap) * cloud_.trapSpread + absorbed * cloud_.depthSpread + cloud_.colorOffset);
    p[kRed] = mulAdd(color.x, share, p[kRed]);
    p[kGreen] = mulAdd(color.y, share, p[kGreen]);
    p[kBlue] = mulAdd(color.z, share, p[kBlue]);
    p[kMoment] = mulAdd(p[kTravelled], share, p[kMoment]);
    p[kTransmittance] = p[kTransmittance] - share;

    // The next step. The fourth root reacts less than the error's order would, so that steps do not ring.
    Pack<T> next = step / max(sqrt(sqrt(error)), 1 / kGrowth);
    const Pack<T> toWall = choose(rise * height < 0, abs(height / rise) * step, all<T>(kNoWall));
    next = min(min(next, toWall * kApproach), choose(height < 0, mulAdd(height, all<T>(-kHin), all<T>(kBoldWithin * cloud_.stride)), mulAdd(height, mulAdd(height, all<T>(kH2), all<T>(kHout)), all<T>(kBoldWithout * cloud_.stride))));
    next = max(next, min(safe * kFloor, choose(step > 0, step * kG2, safe)));
    // Once the wall is bracketed, it is found by halving.
    const Pack<T> left = p[kWall] - step;
    const Pack<T> wall = choose(crosses | (left < 0.01), all<T>(kNoWall), left);
    next = min(next, choose(wall > kCrossing * cloud_.stride, wall * 0.5, wall));

    p[kWall] = choose(overshoots, step, choose(retreats, p[kWall], wall));
    p[kStep] = choose(retreats, step * 0.5, next);
    p[kSlope] = choose(retreats, p[kSlope], choose(step > 0, rise / step, zero));
    p[kHeight] = choose(retreats, last, height);
    p[kTrap] = choose(retreats, p[kTrap], field.trap);
    const Flags<T> within = (p[kTravelled] < p[kLength]) | retreats;
    p[kTravelled] = mulAdd(choose(retreats, step * -0.5, next), all<T>(cloud_.thickness), p[kTravelled]);
    return within & (p[kTransmittance] > kOpaque);
  }

 private:
  /// Of share·change² for one step.
  const double kTolerance = E("TOL", 1e-3);
  const double kRejection = E("REJ", 8);
  const double kChangePerTrip = E("CPT", 10);
  const double kFine = E("FINE", 1);
  const double kFloor = E("FLO", 1), kRf = E("RF", 1.5), kCl = E("CL", .3), kCorr = E("COR", .1), kSelf = E("SELF", .1), kHin = E("HIN", 5), kHout = E("HOUT", 1.5), kH2 = E("H2", .02), kG2 = E("G2", 3);
  const double kGrowth = E("GRO", 2);
  const double kApproach = E("APP", 0.7);
  const double kBoldWithin = E("BIN", 6), kBoldWithout = E("BOUT", 2.5);
  const double kCrossing = E("CRO", 0.3333), kMid = E("MID", 0.3);
  /// What lies behind this would change a pixel by under a code.
  static constexpr double kOpaque = 0.005;

  HWY_INLINE Pack<T> rootDensity(const Pack<T>& height) const {
    return all<T>(1) / (max(height, height * -innerFalloff_) + 1);
  }

  /// Near the wall of the hollow, the height is far under the true distance and the fog is thin.
  HWY_INLINE Pack<T> safeStep(const Pack<T>& height) const {
    const Pack<T> sure = abs(height) * 0.8;
    return (max(sure, min(height * -cloud_.boldness, sure + 8)) + cloud_.stride) * kFine;
  }

  const DistanceField& shape_;
  Effort& effort_;
  const Cloud& cloud_;
  double innerFalloff_;
};

template <class T>
void gatherIn(const DistanceField& shape, Effort& effort, std::span<const Cone> cones, const Cloud& cloud,
              CloudResult* results) {
  using Step = FogStep<T>;
  using Row = typename Step::Front::Row;
  typename Step::Front front(cones, [](const Cone&, Row& row) {
    row[Step::kTransmittance] = 1;
    row[Step::kWall] = Step::kNoWall;
  });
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
