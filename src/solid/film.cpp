#include "solid/film.h"

#include "core/film_curve.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solid/film.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solid/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::solid::HWY_NAMESPACE {
namespace {

/// The same operations as `lightBehindFilm`, in its order, and so the same bits.
void undoFilmOf(std::span<float> values) {
  using namespace film;
  size_t i = 0;
  for (; i + Pack<float>::kSize <= values.size(); i += Pack<float>::kSize) {
    const Pack<float> shown = load(&values[i]);
    const Pack<float> linear = all<float>(kToe) - shown * kShoulder, constant = shown * kBase;
    const Pack<float> root = sqrt(linear * linear + (all<float>(1) - shown) * 4 * constant);
    store(choose(shown < kAtKnee, constant * 2 / (linear + root), (shown - kAtKnee) / kSlopeAtKnee + kKnee),
          &values[i]);
  }
  for (float& shown : values.subspan(i)) shown = lightBehindFilm(shown);
}

}  // namespace
}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel::solid {

HWY_EXPORT(undoFilmOf);

void undoFilm(std::span<float> shown) { HWY_DYNAMIC_DISPATCH(undoFilmOf)(shown); }

}  // namespace mandelreel::solid
#endif
