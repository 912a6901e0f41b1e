// Several vectors that act as one number, so that formulas read as scalar code while the processor overlaps
// their long chains of dependent instructions.
#if defined(MANDELREEL_SOLID_PACK_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_SOLID_PACK_INL_H
#undef MANDELREEL_SOLID_PACK_INL_H
#else
#define MANDELREEL_SOLID_PACK_INL_H
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>
#include <utility>

HWY_BEFORE_NAMESPACE();
namespace mandelreel::solid::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The portable fallback is not worth three times the compiler's time.
constexpr size_t kVectors = HWY_TARGET == HWY_SCALAR ? 1 : 3;

/// An initialiser with `expression` for each vector `i` of a pack.
#define MANDELREEL_EACH_VECTOR(expression)                                              \
  [&]<size_t... i>(std::index_sequence<i...>) HWY_ATTR __attribute__((always_inline)) { \
    return std::array{(expression)...};                                                 \
  }                                                                                     \
  (std::make_index_sequence<kVectors>())

template <class T>
struct Flags {
  std::array<hn::Mask<hn::ScalableTag<T>>, kVectors> m;
};

template <class T>
struct Pack {
  using Tag = hn::ScalableTag<T>;
  static constexpr size_t kLanes = hn::MaxLanes(Tag());
  static constexpr size_t kSize = kLanes * kVectors;

  std::array<hn::Vec<Tag>, kVectors> v;
};

template <class T>
HWY_INLINE Pack<T> all(double value) {
  const auto one = hn::Set(hn::ScalableTag<T>(), static_cast<T>(value));
  return {MANDELREEL_EACH_VECTOR((void(i), one))};
}

template <class T>
HWY_INLINE Pack<T> load(const T* from) {
  return {MANDELREEL_EACH_VECTOR(hn::LoadU(hn::ScalableTag<T>(), from + i * Pack<T>::kLanes))};
}

template <class T>
HWY_INLINE void store(const Pack<T>& pack, T* to) {
  MANDELREEL_EACH_VECTOR((hn::StoreU(pack.v[i], hn::ScalableTag<T>(), to + i * Pack<T>::kLanes), 0));
}

// Each takes a pack or a plain number on the right.
#define MANDELREEL_BINARY(Result, name, operation)                  \
  template <class T>                                                \
  HWY_INLINE Result<T> name(const Pack<T>& a, const Pack<T>& b) {   \
    return {MANDELREEL_EACH_VECTOR(hn::operation(a.v[i], b.v[i]))}; \
  }                                                                 \
  template <class T>                                                \
  HWY_INLINE Result<T> name(const Pack<T>& a, double b) {           \
    return name(a, all<T>(b));                                      \
  }
MANDELREEL_BINARY(Pack, operator+, Add)
MANDELREEL_BINARY(Pack, operator-, Sub)
MANDELREEL_BINARY(Pack, operator*, Mul)
MANDELREEL_BINARY(Pack, operator/, Div)
MANDELREEL_BINARY(Pack, operator^, Xor)
MANDELREEL_BINARY(Pack, min, Min)
MANDELREEL_BINARY(Pack, max, Max)
MANDELREEL_BINARY(Pack, withSignOf, CopySignToAbs)
MANDELREEL_BINARY(Flags, operator<, Lt)
MANDELREEL_BINARY(Flags, operator>, Gt)
#undef MANDELREEL_BINARY

template <class T>
HWY_INLINE Pack<T> abs(const Pack<T>& a) {
  return {MANDELREEL_EACH_VECTOR(hn::Abs(a.v[i]))};
}

template <class T>
HWY_INLINE Pack<T> sqrt(const Pack<T>& a) {
  return {MANDELREEL_EACH_VECTOR(hn::Sqrt(a.v[i]))};
}

/// a·b + c
template <class T>
HWY_INLINE Pack<T> mulAdd(const Pack<T>& a, const Pack<T>& b, const Pack<T>& c) {
  return {MANDELREEL_EACH_VECTOR(hn::MulAdd(a.v[i], b.v[i], c.v[i]))};
}

/// c − a·b
template <class T>
HWY_INLINE Pack<T> negMulAdd(const Pack<T>& a, const Pack<T>& b, const Pack<T>& c) {
  return {MANDELREEL_EACH_VECTOR(hn::NegMulAdd(a.v[i], b.v[i], c.v[i]))};
}

template <class T>
HWY_INLINE Pack<T> choose(const Flags<T>& where, const Pack<T>& yes, const Pack<T>& no) {
  return {MANDELREEL_EACH_VECTOR(hn::IfThenElse(where.m[i], yes.v[i], no.v[i]))};
}

template <class T>
HWY_INLINE Flags<T> operator&(const Flags<T>& a, const Flags<T>& b) {
  return {MANDELREEL_EACH_VECTOR(hn::And(a.m[i], b.m[i]))};
}

template <class T>
HWY_INLINE Flags<T> operator|(const Flags<T>& a, const Flags<T>& b) {
  return {MANDELREEL_EACH_VECTOR(hn::Or(a.m[i], b.m[i]))};
}

template <class T>
HWY_INLINE bool any(const Flags<T>& flags) {
  auto either = flags.m[0];
  MANDELREEL_EACH_VECTOR((either = hn::Or(either, flags.m[i]), 0));
  return !hn::AllFalse(hn::ScalableTag<T>(), either);
}

template <class T>
HWY_INLINE size_t countOf(const Flags<T>& flags) {
  size_t count = 0;
  MANDELREEL_EACH_VECTOR((count += hn::CountTrue(hn::ScalableTag<T>(), flags.m[i]), 0));
  return count;
}

template <class T>
struct Points {
  Pack<T> x, y, z;
};

template <class T>
HWY_INLINE Pack<T> squaredLength(const Points<T>& p) {
  return mulAdd(p.x, p.x, mulAdd(p.y, p.y, p.z * p.z));
}

}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
