#include "color/layers/parts.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/layers/sources.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "color/chunk-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

namespace {

DoubleVector count(const Chunk& chunk, size_t i) {
  return hn::Max(doublesAt(chunk.run.counts + i), doubles(0));
}
DoubleVector wholeCount(const Chunk& chunk, size_t i) { return hn::Floor(count(chunk, i)); }
DoubleVector fraction(const Chunk& chunk, size_t i) { return fractionOf(count(chunk, i)); }
template <SampleChannel kChannel>
DoubleVector channel(const Chunk& chunk, size_t i) {
  return doublesAt(chunk.run.channels[kChannel] + i);
}
/// In thousandths of the picture's height.
DoubleVector distance(const Chunk& chunk, size_t i) {
  return doublesAt(&chunk.pixelsAway[i]) * doubles(1000 / chunk.pixelsHigh);
}
DoubleVector slope(const Chunk& chunk, size_t i) {
  return hn::MulAdd(doublesAt(&chunk.toLight[i]), doubles(0.5), doubles(0.5));
}
/// In turns from the light.
DoubleVector direction(const Chunk& chunk, size_t i) {
  const NarrowFloats d;
  const Complex<hn::Vec<NarrowFloats>> facing{hn::LoadU(d, &chunk.toLight[i]),
                                              hn::LoadU(d, &chunk.acrossLight[i])};
  return fractionOf(hn::PromoteTo(Doubles(), angleOf(d, facing)) * doubles(0.5 / std::numbers::pi));
}

template <DoubleVector (*kValue)(const Chunk&, size_t)>
HWY_FLATTEN void source(const Chunk& chunk, double* values) {
  for (size_t i = 0; i < chunk.run.size; i += hn::Lanes(Doubles())) put(kValue(chunk, i), values + i);
}

constexpr LayerSource kSources[] = {
    {"count", source<count>, {}, LayerSource::Continuous},
    {"whole_count", source<wholeCount>},
    {"fraction", source<fraction>},
    {"angle", source<channel<kAngle>>, {kAngle}},
    {"distance", source<distance>, kSlopes, LayerSource::Scaled},
    {"slope", source<slope>, kSlopes, LayerSource::Lit},
    {"stripes", source<channel<kStripes>>, {kStripes}},
    {"trap", source<channel<kTrap>>, {kTrap}},
    {"direction", source<direction>, kSlopes, LayerSource::Lit},
};

}  // namespace

std::span<const LayerSource> sourcesOfTarget() { return kSources; }

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace mandelreel {

HWY_EXPORT(sourcesOfTarget);
std::span<const LayerSource> layerSources() { return HWY_DYNAMIC_DISPATCH(sourcesOfTarget)(); }

}  // namespace mandelreel
#endif
