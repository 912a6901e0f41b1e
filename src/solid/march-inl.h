// Sphere tracing.
#if defined(MANDELREEL_SOLID_MARCH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_SOLID_MARCH_INL_H
#undef MANDELREEL_SOLID_MARCH_INL_H
#else
#define MANDELREEL_SOLID_MARCH_INL_H
#endif

#include "solid/field-inl.h"
#include "solid/wavefront-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::solid::HWY_NAMESPACE {

template <class T>
void sampleIn(const DistanceField& shape, Effort& effort, std::span<const Vec3> points,
              FieldSample* samples) {
  constexpr size_t kSize = Pack<T>::kSize;
  for (size_t first = 0; first < points.size(); first += kSize) {
    const size_t count = std::min(kSize, points.size() - first);
    std::array<T, kSize> x, y, z;
    for (size_t i = 0; i < kSize; ++i) {
      const Vec3& point = points[first + std::min(i, count - 1)];
      x[i] = point.x;
      y[i] = point.y;
      z[i] = point.z;
    }
    const Field<T> field = shape.at(Points<T>{load(x.data()), load(y.data()), load(z.data())}, effort);
    store(field.clearance, x.data());
    store(field.trap, y.data());
    for (size_t i = 0; i < count; ++i) samples[first + i] = {x[i], y[i]};
  }
}

template <class T>
void marchIn(const DistanceField& shape, Effort& effort, std::span<const Cone> cones, const MarchRule& rule,
             MarchResult* results) {
  enum {
    kRadius = kFirstFreeColumn,
    kClearance,
    kBefore,
    kClearanceBefore,
    kClosest,
    kClosestAt,
    kSteps,
    kColumns
  };
  using Front = Wavefront<T, kColumns>;
  typename Front::Row initial{};
  initial[kClosest] = std::numeric_limits<float>::max();
  Front front(cones, initial);
  front.set(kRadius,
            [&](size_t i) { return std::max(cones[i].radius + rule.slope * cones[i].start, 1e-30); });

  // A cone that has ended stays as it is under further steps.
  const auto step = [&](typename Front::Packs& p) HWY_ATTR {
    const Pack<T> here = p[kTravelled];
    const Field<T> field = shape.at(Front::tips(p), effort);
    const Pack<T>& clearance = field.clearance;
    const Pack<T> radius = mulAdd(here, all<T>(rule.slope), p[kRadius]);
    const Pack<T> stride = max(clearance - radius * rule.keepClear, radius * rule.shortestStep);
    const Pack<T> next = here + min(stride, mulAdd(radius, all<T>(rule.pastCut), field.horizon));
    const Flags<T> within = here < p[kLength];
    p[kSteps] = p[kSteps] + 1;
    const Flags<T> clear = within & (clearance > radius * rule.stopWithin) & (p[kSteps] < rule.mostSteps);
    const Pack<T> radii = clearance / radius;
    const Flags<T> closer = within & (radii < p[kClosest]);
    p[kClosestAt] = choose(closer, here, p[kClosestAt]);
    p[kClosest] = choose(closer, radii, p[kClosest]);
    p[kClearance] = clearance;
    p[kClearanceBefore] = choose(clear, clearance, p[kClearanceBefore]);
    p[kBefore] = choose(clear, here, p[kBefore]);
    p[kTravelled] = choose(clear, next, here);
    return clear & (next < p[kLength]);
  };
  // Squeezing out the cones that have ended costs about half a step, so it waits until a quarter have.
  const auto steps = [&](typename Front::Packs& p) HWY_ATTR {
    Flags<T> live;
    do {
      live = step(p);
    } while (4 * countOf(live) > 3 * Pack<T>::kSize);
    return live;
  };
  while (!front.empty()) {
    front.advance(steps, [&](size_t index, const typename Front::Row& row) {
      const double start = cones[index].start;
      results[index] = {.hit = row[kTravelled] < row[kLength],
                        .distance = start + row[kTravelled],
                        .clearance = row[kClearance],
                        .previousDistance = start + row[kBefore],
                        .previousClearance = row[kClearanceBefore],
                        .closest = row[kClosest],
                        .closestDistance = start + row[kClosestAt]};
    });
  }
}

}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
