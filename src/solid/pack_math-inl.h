// Elementary functions on packs, without the range checks that the bulb has no need of. Each polynomial is a
// near-minimax fit, good to 5e-7 in floats and to 3e-16 in doubles; the rough ones to 7e-6. Angles are in
// half turns.
#if defined(MANDELREEL_SOLID_PACK_MATH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_SOLID_PACK_MATH_INL_H
#undef MANDELREEL_SOLID_PACK_MATH_INL_H
#else
#define MANDELREEL_SOLID_PACK_MATH_INL_H
#endif

#include <limits>
#include <numbers>

#include "solid/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::solid::HWY_NAMESPACE {

constexpr std::array kArctanFloat{0.636619697F,  -0.21219691F,   0.127113627F,  -0.0891477141F,
                                  0.0628271488F, -0.0374521841F, 0.0151391483F, -0.00290285374F};
constexpr std::array kArctanDouble{
    0.63661977236758116,   -0.21220659078910126,    0.12732395446233982,   -0.090945681228466552,
    0.070735516487278452,  -0.057874308368477637,   0.048968477246771377,  -0.04242439006240549,
    0.037355422225104878,  -0.033120671572267668,   0.029073613135213956,  -0.024526456860716351,
    0.019050243769722273,  -0.012943033852460822,   0.0072765790701692663, -0.0031833321535297688,
    0.0010020072604747636, -0.00020002642501028677, 1.8905287779893902e-05};
constexpr std::array kSineFloat{3.14159264F, -5.16771008F, 2.55007739F, -0.598290411F, 0.0776559123F};
constexpr std::array kSineDouble{3.1415926535897931,     -5.1677127800499694,     2.5501640398773007,
                                 -0.59926452931894469,   0.0821458865731029,      -0.0073704305059169436,
                                 0.00046629981618983939, -2.1903497074626018e-05, 7.6978267682241909e-07};
constexpr std::array kCosineFloat{0.999999953F, -4.9347928F, 4.05841079F, -1.33187297F, 0.219682424F};
constexpr std::array kCosineDouble{1.0,
                                   -4.9348022005446763,
                                   4.0587121264164967,
                                   -1.3352627688434471,
                                   0.23533063012953284,
                                   -0.025806888737002202,
                                   0.0019295562724817132,
                                   -0.00010456655338748738,
                                   4.1495643539425857e-06};
constexpr std::array kLogFloat{2.88539042F, 0.961588907F, 0.595761397F};
constexpr std::array kLogDouble{2.8853900817779268,  0.96179669392598977, 0.57707801634551448,
                                0.41219858584220176, 0.32059853477492645, 0.26233436006605354,
                                0.22091288172814738, 0.21366107459216888};
constexpr std::array kExpFloat{1.00000008F,   0.693147188F,   0.240221075F,
                               0.0555035711F, 0.00967603192F, 0.00133908634F};
constexpr std::array kExpDouble{1.0,
                                0.69314718055994995,
                                0.24022650695910097,
                                0.055504108664447722,
                                0.0096181291076068882,
                                0.0013333558230164974,
                                0.0001540353044173605,
                                1.5252657260200837e-05,
                                1.3215442587921689e-06,
                                1.0208690299958306e-07,
                                7.0725859492692242e-09};

constexpr std::array kArctanRough{0.636605269F,   -0.211754251F, 0.123211528F,
                                  -0.0741191609F, 0.0335161013F, -0.00746054379F};
constexpr std::array kSineRough{3.14158202F, -5.1671428F, 2.54189902F, -0.554636183F};
constexpr std::array kCosineRough{0.999993295F, -4.93393801F, 4.04128381F, -1.22212701F};
constexpr std::array kLogRough{2.88522857F, 0.983534496F};
constexpr std::array kExpRough{0.999999261F, 0.693121815F, 0.24024745F, 0.0559178599F, 0.00957009667F};

/// Fog is a thousandth of its shape thick, and cannot tell the rough fits from the full ones. Doubles have
/// none.
enum class Fit { Full, Rough };

template <class T>
constexpr int kMantissaBits = std::numeric_limits<T>::digits - 1;
/// Adding this rounds to a whole number, and leaves that in the lowest bits.
template <class T>
constexpr double kRounder = 1.5 * static_cast<double>(int64_t{1} << kMantissaBits<T>);

template <class T, class Terms>
HWY_INLINE Pack<T> polynomial(const Pack<T>& x, const Terms& terms) {
  constexpr int kCount = std::tuple_size_v<Terms>;
  const auto term = [&](int k) { return terms[k]; };
  if constexpr (kCount <= 4) {
    Pack<T> sum = all<T>(term(kCount - 1));
#pragma GCC unroll 4
    for (int k = kCount - 2; k >= 0; --k) sum = mulAdd(sum, x, all<T>(term(k)));
    return sum;
  }
  // Odd and even terms are summed apart, which halves the chain of dependent instructions.
  const Pack<T> square = x * x;
  Pack<T> upper = all<T>(term(kCount - 1));
  Pack<T> lower = all<T>(term(kCount - 2));
#pragma GCC unroll 20
  for (int k = kCount - 3; k >= 0; k -= 2) {
    upper = mulAdd(upper, square, all<T>(term(k)));
    if (k > 0) lower = mulAdd(lower, square, all<T>(term(k - 1)));
  }
  return kCount % 2 == 0 ? mulAdd(upper, x, lower) : mulAdd(lower, x, upper);
}

template <Fit F, class T, class Rough, class Float, class Double>
HWY_INLINE Pack<T> fitted(const Pack<T>& x, const Rough& rough, const Float& full, const Double& exact) {
  if constexpr (sizeof(T) == sizeof(double))
    return polynomial(x, exact);
  else if constexpr (F == Fit::Rough)
    return polynomial(x, rough);
  else
    return polynomial(x, full);
}

template <int Bits, class T>
HWY_INLINE Pack<T> bitsShiftedLeft(const Pack<T>& x) {
  const hn::ScalableTag<T> real;
  const hn::RebindToUnsigned<decltype(real)> whole;
  return {MANDELREEL_EACH_VECTOR(hn::BitCast(real, hn::ShiftLeft<Bits>(hn::BitCast(whole, x.v[i]))))};
}

/// The angle of (x, y), whose distance from the origin is `radius`. From the half angle, whose tangent needs
/// no further reduction.
template <Fit F = Fit::Full, class T>
HWY_INLINE Pack<T> angleOf(const Pack<T>& x, const Pack<T>& y, const Pack<T>& radius) {
  const Pack<T> tangent = y / (radius + abs(x));
  const Pack<T> angle = tangent * fitted<F>(tangent * tangent, kArctanRough, kArctanFloat, kArctanDouble);
  return choose(x < 0, withSignOf(all<T>(1), y) - angle, angle);
}

template <class T>
struct Complex {
  Pack<T> re, im;
};

template <Fit F = Fit::Full, class T>
HWY_INLINE Complex<T> unitAt(const Pack<T>& angle) {
  const Pack<T> rounded = angle + kRounder<T>;
  const Pack<T> sign = bitsShiftedLeft<sizeof(T) * 8 - 1>(rounded);
  const Pack<T> rest = angle - (rounded - kRounder<T>);
  const Pack<T> square = rest * rest;
  return {fitted<F>(square, kCosineRough, kCosineFloat, kCosineDouble) ^ sign,
          fitted<F>(square, kSineRough, kSineFloat, kSineDouble) * (rest ^ sign)};
}

/// For positive, normal `x`.
template <Fit F = Fit::Full, class T>
HWY_INLINE Pack<T> log2(const Pack<T>& x) {
  const hn::ScalableTag<T> real;
  const hn::RebindToUnsigned<decltype(real)> whole;
  constexpr int kBias = std::numeric_limits<T>::max_exponent - 1;
  const Pack<T> scaled = x * std::numbers::sqrt2;
  const Pack<T> biased{MANDELREEL_EACH_VECTOR(
      hn::BitCast(real, hn::ShiftRight<kMantissaBits<T>>(hn::BitCast(whole, scaled.v[i]))))};
  const Pack<T> power = bitsShiftedLeft<kMantissaBits<T>>(biased);
  const Pack<T> exponent = (biased ^ kRounder<T>)-(kRounder<T> + kBias);
  const Pack<T> ratio = (x - power) / (x + power);
  return mulAdd(ratio, fitted<F>(ratio * ratio, kLogRough, kLogFloat, kLogDouble), exponent);
}

/// For `x` under 100; results under 2⁻⁶⁰ are held there.
template <Fit F = Fit::Full, class T>
HWY_INLINE Pack<T> exp2(const Pack<T>& x) {
  constexpr double kShift = kRounder<T> + std::numeric_limits<T>::max_exponent - 1;
  const Pack<T> held = max(x, -60);
  const Pack<T> rounded = held + kShift;
  return bitsShiftedLeft<kMantissaBits<T>>(rounded) *
         fitted<F>(held - (rounded - kShift), kExpRough, kExpFloat, kExpDouble);
}

}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
