#include "sampling/zoom_map/prefilter.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sampling/zoom_map/prefilter.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "color/texel-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

void filterAndPack(Image& colors, int margin, std::span<const float> filter,
                   const std::function<int32_t*(int row)>& rowOf) {
  const Floats d;
  const auto filtered = [&](const float* first, size_t step) HWY_ATTR {
    FloatVector sum = hn::Zero(d);
    for (const float weight : filter) {
      sum = hn::MulAdd(hn::LoadU(d, first), hn::Set(d, weight), sum);
      first += step;
    }
    return sum;
  };
  const int half = static_cast<int>(filter.size() / 2);
  const auto width = static_cast<size_t>(colors.width());
  for (int y = 0; y < colors.height() - 2 * half; ++y) {
    // No later row needs row y, so the first pass can leave its result there.
    const std::array<float*, 3> rows{colors.row(0, y), colors.row(1, y), colors.row(2, y)};
    for (float* row : rows) {
      for (size_t x = 0; x < width; x += hn::Lanes(d))
        hn::StoreU(filtered(row + x, colors.stride()), d, row + x);
    }
    int32_t* texels = rowOf(y);
    for (size_t x = 0; x < width - 2 * margin; x += hn::Lanes(d)) {
      const size_t at = x + margin - half;
      hn::StoreU(
          packTexels({filtered(rows[0] + at, 1), filtered(rows[1] + at, 1), filtered(rows[2] + at, 1)}),
          Ints(), texels + x);
    }
  }
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel {

HWY_EXPORT(filterAndPack);

void filterToTexels(Image& colors, int margin, std::span<const float> filter,
                    const std::function<int32_t*(int row)>& rowOf) {
  HWY_DYNAMIC_DISPATCH(filterAndPack)(colors, margin, filter, rowOf);
}

}  // namespace mandelreel
#endif
