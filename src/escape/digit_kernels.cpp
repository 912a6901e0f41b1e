// The vector stages of a DigitOrbit's step.
#include "escape/digit_orbit.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "escape/digit_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using D = hn::CappedTag<double, 8>;
using V = hn::Vec<D>;
using Rows = DigitOrbit::Rows;
constexpr ptrdiff_t kLanes = hn::MaxLanes(D()), kVectors = 4, kBlock = kVectors * kLanes;

void mixDigits(const Rows& z, Rows& mixed, size_t digits) {
  for (size_t i = 0; i < digits; i += kLanes) {
    const V x = hn::LoadU(D(), z[0].data() + i), y = hn::LoadU(D(), z[1].data() + i);
    hn::StoreU(x + y, D(), mixed[0].data() + i);
    hn::StoreU(x - y, D(), mixed[1].data() + i);
  }
}

/// sums[a] += Σₜ p[t·lanes] · q[(a − t)·lanes …]. Each vector of q serves a whole diagonal, which spares
/// loads.
HWY_INLINE void addProducts(const double* p, const double* q, V* sums) {
  V factors[kVectors];
#pragma GCC unroll 4
  for (ptrdiff_t t = 0; t < kVectors; ++t) factors[t] = hn::Set(D(), p[t * kLanes]);
#pragma GCC unroll 8
  for (ptrdiff_t diagonal = 1 - kVectors; diagonal < kVectors; ++diagonal) {
    const V digits = hn::LoadU(D(), q + diagonal * kLanes);
#pragma GCC unroll 4
    for (ptrdiff_t t = 0; t < kVectors; ++t) {
      if (const ptrdiff_t a = t + diagonal; a >= 0 && a < kVectors)
        sums[a] = hn::MulAdd(factors[t], digits, sums[a]);
    }
  }
}

void multiplyDigits(const Rows& z, const Rows& mixed, const Rows& c, Rows& sums, size_t first, size_t end) {
  const double *x = z[0].data(), *y = z[1].data(), *plus = mixed[0].data(), *minus = mixed[1].data();
  for (auto k = static_cast<ptrdiff_t>(first); k < static_cast<ptrdiff_t>(end); k += kBlock) {
    V re[kVectors], im[kVectors];
#pragma GCC unroll 4
    for (ptrdiff_t a = 0; a < kVectors; ++a) re[a] = im[a] = hn::Zero(D());
    for (ptrdiff_t block = 0; block <= k; block += kBlock) {
#pragma GCC unroll 1
      for (ptrdiff_t i = block; i < block + kLanes; ++i) {
        addProducts(plus + i, minus + k - i, re);
        addProducts(x + i, y + k - i, im);
      }
    }
#pragma GCC unroll 4
    for (ptrdiff_t a = 0; a < kVectors; ++a) {
      const ptrdiff_t at = k + a * kLanes;
      hn::StoreU(re[a] + hn::LoadU(D(), c[0].data() + at), D(), sums[0].data() + at);
      hn::StoreU(im[a] + im[a] + hn::LoadU(D(), c[1].data() + at), D(), sums[1].data() + at);
    }
  }
}

void carryDigits(DigitOrbit::Row& from, DigitOrbit::Row& to, size_t digits, double base) {
  const V big = hn::Set(D(), base), small = hn::Set(D(), 1 / base);
  const double* sums = from.data();
  from.data()[digits] = 0;
  for (size_t i = 0; i < digits; i += kLanes) {
    const V own = hn::LoadU(D(), sums + i);
    // The first digit is the whole part, and keeps its own carry.
    V excess = hn::Round(own * small);
    if (i == 0) excess = hn::IfThenZeroElse(hn::FirstN(D(), 1), excess);
    hn::StoreU(hn::NegMulAdd(excess, big, own) + hn::Round(hn::LoadU(D(), sums + i + 1) * small), D(),
               to.data() + i);
  }
}

}  // namespace

DigitOrbit::Kernels digitKernelsOfTarget() { return {mixDigits, multiplyDigits, carryDigits, kLanes}; }

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace mandelreel {

HWY_EXPORT(digitKernelsOfTarget);

DigitOrbit::Kernels DigitOrbit::chooseKernels() { return HWY_DYNAMIC_DISPATCH(digitKernelsOfTarget)(); }

}  // namespace mandelreel
#endif
