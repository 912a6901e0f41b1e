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

/// The fog's density is 1 / (1 + falloff·|height|)², where height is the distance from the set in
/// thicknesses. Between two samples the height is taken to change linearly and the density is integrated
/// exactly, so a step across the bright layer gathers the same light wherever it falls, and no slices show.
template <class T>
void gatherIn(Kernels& kernels, std::span<const Cone> cones, const Cloud& cloud, CloudResult* results) {
  enum { kRed = kFirstFreeColumn, kGreen, kBlue, kTransmittance, kStep, kHeight, kTrap, kColumns };
  using Front = Wavefront<T, kColumns>;
  Front front(cones, [](const Cone&, typename Front::Row& row) { row[kTransmittance] = 1; });
  const bool hollow = kernels.shape.insideOut;
  const double innerFalloff = hollow ? 12 : 1;

  const auto rootDensity = [&](const Pack<T>& height)
                               HWY_ATTR { return all<T>(1) / (max(height, height * -innerFalloff) + 1); };

  const auto step = [&](typename Front::Packs& p) HWY_ATTR {
    const Field<T> field = fieldAt(kernels, Front::tips(p));
    const Pack<T> height = field.clearance * ((hollow ? -1 : 1) / cloud.thickness);
    const Pack<T> here = rootDensity(height);
    const Pack<T> before = rootDensity(p[kHeight]);
    const Pack<T> across = (height * here - p[kHeight] * before) / (height - p[kHeight]);
    const Flags<T> crosses = height * p[kHeight] < 0;
    // The height has a kink at the wall, so a long step across it is taken back and halved.
    const Flags<T> retreats = crosses & (p[kStep] > cloud.stride / 3);
    const Pack<T> density = choose(retreats, all<T>(0), choose(crosses, across, here * before));
    const Pack<T> depth = density * p[kStep] * cloud.density;
    const Pack<T> passes = all<T>(1) / mulAdd(mulAdd(depth, all<T>(0.5), all<T>(1)), depth, all<T>(1));

    const Pack<T> absorbed = all<T>(1) - p[kTransmittance];
    const Pack<T> trap = log2(mulAdd(field.trap + p[kTrap], all<T>(0.5), all<T>(Cloud::kLeastTrap)));
    const Points<T> color =
        colorAt(cloud, trap * cloud.trapSpread + absorbed * cloud.depthSpread + cloud.colorOffset);
    const Pack<T> share = (all<T>(1) - passes) * p[kTransmittance] * (1.0 / (1023 * 1023));
    p[kRed] = mulAdd(color.x, share, p[kRed]);
    p[kGreen] = mulAdd(color.y, share, p[kGreen]);
    p[kBlue] = mulAdd(color.z, share, p[kBlue]);
    p[kTransmittance] = p[kTransmittance] * passes;

    // Near the wall of the hollow, the height is far under the true distance and the fog is thin.
    const Pack<T> sure = abs(height) * 0.8;
    const Pack<T> reach = max(sure, min(height * -cloud.boldness, sure + 8));
    const Pack<T> longest = choose(p[kStep] > 0, p[kStep] * 3, all<T>(1e9));
    p[kStep] = choose(retreats, p[kStep] * 0.5, min(reach + cloud.stride, longest));
    const Flags<T> within = p[kTravelled] < p[kLength];
    p[kTravelled] =
        mulAdd(p[kStep], choose(retreats, all<T>(-cloud.thickness), all<T>(cloud.thickness)), p[kTravelled]);
    p[kHeight] = choose(retreats, p[kHeight], height);
    p[kTrap] = choose(retreats, p[kTrap], field.trap);
    return within & (p[kTransmittance] > 0.005);
  };
  while (!front.empty())
    front.advance(step, [&](size_t index, const typename Front::Row& row) {
      results[index] = {{float(row[kRed]), float(row[kGreen]), float(row[kBlue])},
                        float(row[kTransmittance])};
    });
}

}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
