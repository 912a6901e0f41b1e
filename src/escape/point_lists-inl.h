// The columns in which the direct kernel keeps its points. Compiled once for each target.
#if defined(MANDELREEL_ESCAPE_POINT_LISTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_ESCAPE_POINT_LISTS_INL_H
#undef MANDELREEL_ESCAPE_POINT_LISTS_INL_H
#else
#define MANDELREEL_ESCAPE_POINT_LISTS_INL_H
#endif

#include <complex>
#include <span>

#include "core/large_vector.h"
#include "core/packer-inl.h"
#include "core/vector_math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

template <class T>
struct ComplexColumn {
  using D = hn::ScalableTag<T>;
  using Z = Complex<hn::Vec<D>>;

  HWY_INLINE Z load(size_t i) const { return {hn::LoadU(D(), x + i), hn::LoadU(D(), y + i)}; }
  HWY_INLINE void store(Z z, size_t i) const {
    hn::StoreU(z.x, D(), x + i);
    hn::StoreU(z.y, D(), y + i);
  }
  HWY_INLINE void pack(Z z, const Packer<D>& keep, size_t i) const {
    keep.store(z.x, x + i);
    keep.store(z.y, y + i);
  }
  /// With (re + i·im)·scale + shift.
  void fill(std::span<const double> re, std::span<const double> im, double scale = 1,
            std::complex<double> shift = 0) const {
    convert(re, scale, shift.real(), x);
    convert(im, scale, shift.imag(), y);
  }

  T *x, *y;

 private:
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
};

template <class T>
struct PointList {
  ComplexColumn<T> z, dz, trail, c;
  ComplexColumn<T> saved;  ///< an earlier z, to see cycles by
  T* index;                ///< in the batch
  size_t size = 0;
};

/// Two empty lists in this thread's memory, each with room for `points` and eight vectors more.
template <class T>
std::array<PointList<T>, 2> threadLists(size_t points) {
  // Not a power of two, or all columns would compete for the same cache sets.
  const size_t stride = (points + 8 * hn::MaxLanes(hn::ScalableTag<T>())) / 64 * 64 + 80;
  thread_local LargeVector<T> storage;
  if (storage.size() < 22 * stride + 16) storage.resize(22 * stride + 16);
  T* next = storage.data() + (-reinterpret_cast<uintptr_t>(storage.data()) & 63) / sizeof(T);
  std::array<PointList<T>, 2> lists{};
  for (PointList<T>& list : lists) {
    for (T** column : {&list.z.x, &list.z.y, &list.c.x, &list.c.y, &list.index, &list.saved.x, &list.saved.y,
                       &list.dz.x, &list.dz.y, &list.trail.x, &list.trail.y}) {
      *column = next;
      next += stride;
    }
  }
  return lists;
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
