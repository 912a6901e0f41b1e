// A colour in 32 bits: the square roots of linear red, green and blue in 11, 11 and 10 bits. One gather
// fetches it, and its steps are finer than those of 8-bit sRGB everywhere. Compiled once for each target.
#if defined(MANDELREEL_COLOR_TEXEL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_COLOR_TEXEL_INL_H
#undef MANDELREEL_COLOR_TEXEL_INL_H
#else
#define MANDELREEL_COLOR_TEXEL_INL_H
#endif

#include "core/vector_math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

using Floats = hn::CappedTag<float, 16>;
using Ints = hn::RebindToSigned<Floats>;
using FloatVector = hn::Vec<Floats>;
using IntVector = hn::Vec<Ints>;

struct Colors {
  FloatVector r, g, b;
};

HWY_INLINE FloatVector floats(double value) { return splat(Floats(), value); }

/// sum + colors·weight
HWY_INLINE Colors addScaled(Colors sum, Colors colors, FloatVector weight) {
  return {hn::MulAdd(colors.r, weight, sum.r), hn::MulAdd(colors.g, weight, sum.g),
          hn::MulAdd(colors.b, weight, sum.b)};
}

HWY_INLINE IntVector packTexels(Colors colors) {
  const auto code = [](FloatVector light, double top) HWY_ATTR {
    return hn::NearestInt(hn::Sqrt(hn::Clamp(light, floats(0), floats(1))) * floats(top));
  };
  return hn::Or(hn::Or(code(colors.r, 2047), hn::ShiftLeft<11>(code(colors.g, 2047))),
                hn::ShiftLeft<22>(code(colors.b, 1023)));
}

/// Still to be multiplied by `texelScale()`, which a weighted sum need do only once.
HWY_INLINE Colors unpackUnscaled(IntVector texels) {
  const auto light = [](IntVector bits, int32_t top) HWY_ATTR {
    const FloatVector root = hn::ConvertTo(Floats(), hn::And(bits, hn::Set(Ints(), top)));
    return root * root;
  };
  return {light(texels, 2047), light(hn::ShiftRight<11>(texels), 2047),
          light(hn::ShiftRight<22>(texels), 1023)};
}

HWY_INLINE Colors texelScale(Colors unscaled) {
  return {unscaled.r * floats(1.0 / (2047 * 2047)), unscaled.g * floats(1.0 / (2047 * 2047)),
          unscaled.b * floats(1.0 / (1023 * 1023))};
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
