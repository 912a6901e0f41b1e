// What a shape gives the marcher: its distance estimate at a pack of points.
#if defined(MANDELREEL_SOLID_FIELD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_SOLID_FIELD_INL_H
#undef MANDELREEL_SOLID_FIELD_INL_H
#else
#define MANDELREEL_SOLID_FIELD_INL_H
#endif

#include "solid/pack_math-inl.h"
#include "solid/shape.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::solid::HWY_NAMESPACE {

template <class T>
struct Field {
  Pack<T> clearance, trap;  ///< as in FieldSample
  /// How far the clearance holds: beyond a cut in the formula, matter may begin with no warning.
  Pack<T> horizon = all<T>(1e30);
};

/// A shape for one instruction set. A call covers a whole pack's orbits, so its being virtual costs nothing.
class DistanceField : public Shape {
 public:
  virtual Field<float> at(const Points<float>& points, Effort& effort) const = 0;
  virtual Field<double> at(const Points<double>& points, Effort& effort) const = 0;

  void sample(Effort& effort, std::span<const Vec3> points, FieldSample* samples) const final;
  void march(Effort& effort, std::span<const Cone> cones, const MarchRule& rule,
             MarchResult* results) const final;
  void gather(Effort& effort, std::span<const Cone> cones, const Cloud& fog,
              CloudResult* results) const final;
};

/// Makes both number types from one template, `Formula::measure(points, effort)`.
template <class Formula>
class FieldOf final : public Formula {
 public:
  FieldOf(const SolidSettings& settings, double closeness) : Formula(settings, closeness) {}

  Field<float> at(const Points<float>& points, Effort& effort) const override {
    return this->measure(points, effort);
  }
  Field<double> at(const Points<double>& points, Effort& effort) const override {
    return this->measure(points, effort);
  }
};

/// A fractional number of iterations blends the last one in, so that nothing pops when `auto` adds one.
template <class T>
HWY_INLINE Pack<T> faded(const Pack<T>& before, const Pack<T>& after, double share) {
  return mulAdd(after - before, all<T>(share), before);
}

/// The distance to the cube from −`half` to `half`; negative within it.
template <class T>
HWY_INLINE Pack<T> distanceToCube(const Points<T>& p, double half) {
  const Points<T> over{abs(p.x) - half, abs(p.y) - half, abs(p.z) - half};
  return sqrt(squaredLength(Points<T>{max(over.x, 0), max(over.y, 0), max(over.z, 0)})) +
         min(max(over.x, max(over.y, over.z)), 0);
}

}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
