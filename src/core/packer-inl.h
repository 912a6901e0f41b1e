// Packs the chosen lanes of vectors together. Compiled once for each target.
#if defined(MANDELREEL_CORE_PACKER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_CORE_PACKER_INL_H
#undef MANDELREEL_CORE_PACKER_INL_H
#else
#define MANDELREEL_CORE_PACKER_INL_H
#endif

#include <hwy/highway.h>

#include <array>
#include <bit>

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Lane i is bit i.
template <class D>
HWY_INLINE unsigned bitsOf(D d, hn::Mask<D> mask) {
  uint8_t bytes[8] = {};
  hn::StoreMaskBits(d, mask, bytes);
  return hn::MaxLanes(d) > 8 ? bytes[0] | (bytes[1] << 8) : bytes[0];
}

/// As hn::Compress, which in Highway 1.0 copies its table to the stack at each call. This looks the order up
/// once for all the vectors of a mask.
template <class D, bool kByTable = (hn::MaxLanes(D()) <= 8)>
class Packer {
  static constexpr size_t kLanes = hn::MaxLanes(D());
  using Index = hwy::MakeSigned<hn::TFromD<D>>;

  alignas(64) static constexpr auto kOrders = [] {
    std::array<Index, (kLanes << kLanes)> orders{};
    for (size_t bits = 0; bits < size_t{1} << kLanes; ++bits) {
      for (size_t lane = 0, next = bits * kLanes; lane < kLanes; ++lane) {
        if ((bits >> lane & 1) != 0) orders[next++] = static_cast<Index>(lane);
      }
    }
    return orders;
  }();

 public:
  HWY_INLINE explicit Packer(hn::Mask<D> chosen)
      : bits_(bitsOf(D(), chosen)), order_(hn::SetTableIndices(D(), &kOrders[bits_ * kLanes])) {}

  HWY_INLINE size_t count() const { return std::popcount(bits_); }
  /// Writes a whole vector, of which the first `count()` lanes matter.
  HWY_INLINE void store(hn::Vec<D> v, hn::TFromD<D>* to) const {
    hn::StoreU(hn::TableLookupLanes(v, order_), D(), to);
  }

 private:
  unsigned bits_;
  decltype(hn::SetTableIndices(D(), kOrders.data())) order_;
};

/// Sixteen lanes have an instruction for it.
template <class D>
class Packer<D, false> {
 public:
  HWY_INLINE explicit Packer(hn::Mask<D> chosen) : chosen_(chosen) {}

  HWY_INLINE size_t count() const { return hn::CountTrue(D(), chosen_); }
  HWY_INLINE void store(hn::Vec<D> v, hn::TFromD<D>* to) const {
    hn::StoreU(hn::Compress(v, chosen_), D(), to);
  }

 private:
  hn::Mask<D> chosen_;
};

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
