// Cones that advance together, some steps a pass. Those that finish are squeezed out, so the vectors stay
// full and their lanes stay neighbours.
#if defined(MANDELREEL_SOLID_WAVEFRONT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_SOLID_WAVEFRONT_INL_H
#undef MANDELREEL_SOLID_WAVEFRONT_INL_H
#else
#define MANDELREEL_SOLID_WAVEFRONT_INL_H
#endif

#include <algorithm>
#include <bit>
#include <cstring>
#include <memory>
#include <span>

#include "core/packer-inl.h"
#include "solid/marching.h"
#include "solid/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::solid::HWY_NAMESPACE {

/// Each cone's own numbers. Distances count from its start, which floats would otherwise lose.
enum Column { kX, kY, kZ, kAlongX, kAlongY, kAlongZ, kLength, kIndex, kTravelled, kFirstFreeColumn };

template <class T, size_t Columns>
class Wavefront {
 public:
  using Row = std::array<T, Columns>;
  using Packs = std::array<Pack<T>, Columns>;

  /// `initial` has the free columns. Cones of no length are left out.
  Wavefront(std::span<const Cone> cones, const Row& initial)
      : stride_((cones.size() / Pack<T>::kSize + 2) * Pack<T>::kSize + 16),
        values_(new T[Columns * stride_]) {
    for (size_t index = 0; index < cones.size(); ++index) {
      const Cone& cone = cones[index];
      if (!(cone.start < cone.end)) continue;
      const Vec3 from = cone.ray.at(cone.start);
      const Vec3 along = cone.ray.direction;
      const std::array<T, kTravelled> row{
          T(from.x), T(from.y), T(from.z), T(along.x), T(along.y), T(along.z), T(cone.end - cone.start),
          T(index)};
#pragma GCC unroll 20
      for (size_t column = 0; column < row.size(); ++column) at(column)[count_] = row[column];
      ++count_;
    }
    for (size_t column = kTravelled; column < Columns; ++column) fill(column, 0, count_, initial[column]);
  }

  /// Gives each cone its own `valueOf(index)` in a column.
  template <class ValueOf>
  void set(size_t column, const ValueOf& valueOf) {
    for (size_t i = 0; i < count_; ++i) at(column)[i] = valueOf(static_cast<size_t>(at(kIndex)[i]));
  }

  bool empty() const { return count_ == 0; }

  static HWY_INLINE Points<T> tips(const Packs& packs) {
    const Pack<T>& t = packs[kTravelled];
    return {mulAdd(packs[kAlongX], t, packs[kX]), mulAdd(packs[kAlongY], t, packs[kY]),
            mulAdd(packs[kAlongZ], t, packs[kZ])};
  }

  /// `step(packs)` moves some cones and says which go on; `finish(index, row)` receives the others.
  template <class Step, class Finish>
  HWY_INLINE void advance(const Step& step, const Finish& finish) {
    // The last pack is filled up with copies, which cost no extra iterations.
    for (size_t column = 0; column < Columns; ++column)
      fill(column, count_, count_ + 1, at(column)[count_ - 1]);
    // Vector stores may alias anything, so members would be read again after each.
    T* const values = values_.get();
    const size_t stride = stride_;
    size_t kept = 0;
    for (size_t first = 0; first < count_; first += Pack<T>::kSize) {
      Packs packs;
#pragma GCC unroll 20
      for (size_t column = 0; column < Columns; ++column)
        packs[column] = load(values + column * stride + first);
      Flags<T> goOn = step(packs);
      for (size_t i = 0, place = first; i < kVectors && place < count_; ++i, place += kLanes) {
        const unsigned real = (1U << std::min(count_ - place, kLanes)) - 1;
        const unsigned keep = mandelreel::HWY_NAMESPACE::bitsOf(kTag, goOn.m[i]) & real;
        retire(packs, i, real ^ keep, finish);
        if (keep != 0) storeKept(packs, i, goOn.m[i], values + kept, stride);
        kept += std::popcount(keep);
      }
    }
    count_ = kept;
  }

 private:
  using Mask = hn::Mask<hn::ScalableTag<T>>;
  static constexpr hn::ScalableTag<T> kTag{};
  static constexpr size_t kLanes = Pack<T>::kLanes;

  T* at(size_t column) { return values_.get() + column * stride_; }

  /// In whole packs.
  HWY_INLINE void fill(size_t column, size_t first, size_t end, T value) {
    for (size_t i = first; i < end; i += Pack<T>::kSize) store(all<T>(value), at(column) + i);
  }

  /// Writes one vector of each column, with the lanes to keep at its front.
  static HWY_INLINE void storeKept(const Packs& packs, size_t vector, Mask keep, T* to, size_t stride) {
    const mandelreel::HWY_NAMESPACE::Packer<hn::ScalableTag<T>> packer(keep);
#pragma GCC unroll 20
    for (size_t column = 0; column < Columns; ++column)
      packer.store(packs[column].v[vector], to + column * stride);
  }

  template <class Finish>
  static HWY_INLINE void retire(const Packs& packs, size_t vector, unsigned lanes, const Finish& finish) {
    for (; lanes != 0; lanes &= lanes - 1) {
      Row row;
      const size_t offset = std::countr_zero(lanes) * sizeof(T);
#pragma GCC unroll 20
      for (size_t column = 0; column < Columns; ++column)
        std::memcpy(&row[column], reinterpret_cast<const char*>(&packs[column].v[vector]) + offset,
                    sizeof(T));
      finish(static_cast<size_t>(row[kIndex]), row);
    }
  }

  size_t stride_, count_ = 0;
  std::unique_ptr<T[]> values_;
};

}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
