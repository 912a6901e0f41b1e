#include "media/pixels.h"

#include <array>
#include <cstring>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "media/pixels.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Nothing here is fused, so that processors without FMA round the same way.
constexpr size_t kTile = 16;  // the dither's side, and what an Image pads its rows to
using Floats = hn::CappedTag<float, kTile>;
using Integers = hn::RebindToSigned<Floats>;
using Vector = hn::Vec<Floats>;
using Thresholds = std::array<float, kTile>;

/// What to add before rounding down: a row of Bayer's matrix.
constexpr Thresholds bayerRow(size_t y) {
  Thresholds row{};
  for (size_t x = 0; x < kTile; ++x) {
    size_t rank = 0;
    for (size_t bit = 0; bit < 4; ++bit) rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    row[x] = (static_cast<float>(rank) + 0.5F) / (kTile * kTile);
  }
  return row;
}

const Thresholds& thresholds(size_t y) {
  static constexpr auto kRows = [] {
    std::array<Thresholds, kTile> rows{};
    for (size_t i = 0; i < kTile; ++i) rows[i] = bayerRow(i);
    return rows;
  }();
  return kRows[y % kTile];
}

HWY_INLINE Vector scaled(Vector v, float factor) { return hn::Mul(v, hn::Set(Floats(), factor)); }
HWY_INLINE Vector plus(Vector v, float term) { return hn::Add(v, hn::Set(Floats(), term)); }

/// Coefficients from the highest power down.
template <class... Rest>
HWY_INLINE Vector polynomial(Vector x, float highest, Rest... rest) {
  Vector sum = hn::Set(Floats(), highest);
  ((sum = plus(hn::Mul(sum, x), rest)), ...);
  return sum;
}

/// The sRGB code of clamped light, to within 2e-6. NaN counts as black.
HWY_INLINE Vector loadCode(const float* from) {
  const Floats d;
  Vector light = hn::LoadU(d, from);
  light = hn::Min(hn::IfThenElseZero(hn::Gt(light, hn::Zero(d)), light), hn::Set(d, 1));
  // The curve is nearly a polynomial of the fourth root.
  const Vector curved = polynomial(hn::Sqrt(hn::Sqrt(light)), 0.064873321F, -0.306036986F, 0.638769462F,
                                   -0.838965334F, 1.360225589F, 0.140776781F, -0.05964185F);
  return hn::IfThenElse(hn::Le(light, hn::Set(d, 0.0031308F)), scaled(light, 12.92F),
                        hn::Min(curved, hn::Set(d, 1)));
}

template <class Code>
HWY_INLINE auto rounded(Vector value, const Thresholds& threshold, size_t x) {
  const Vector sum = hn::Add(value, hn::LoadU(Floats(), threshold.data() + x % kTile));
  return hn::DemoteTo(hn::Rebind<Code, Floats>(), hn::ConvertTo(Integers(), sum));
}

template <class Code>
void rgbRows(const Image& image, char* out) {
  const auto width = static_cast<size_t>(image.width());
  const auto white = static_cast<float>(hwy::LimitsMax<Code>());
  Thresholds threshold{};
  threshold.fill(0.5F);
  std::vector<Code> row(3 * image.stride());
  for (int y = 0; y < image.height(); ++y, out += 3 * width * sizeof(Code)) {
    const std::array light{image.row(0, y), image.row(1, y), image.row(2, y)};
    for (size_t x = 0; x < width; x += hn::Lanes(Floats())) {
      hn::StoreInterleaved3(rounded<Code>(scaled(loadCode(light[0] + x), white), threshold, x),
                            rounded<Code>(scaled(loadCode(light[1] + x), white), threshold, x),
                            rounded<Code>(scaled(loadCode(light[2] + x), white), threshold, x),
                            hn::Rebind<Code, Floats>(), row.data() + 3 * x);
    }
    std::memcpy(out, row.data(), 3 * width * sizeof(Code));
  }
}

template <class Code>
class YuvRows {
 public:
  YuvRows(const Image& image, YuvLayout layout)
      : image_(image),
        layout_(layout),
        width_(image.width()),
        unit_(static_cast<float>(1 << (layout.bits - 8))),
        codes_(image.stride()) {
    for (auto& sum : sums_) sum.resize(image.stride() + 2 * kTile);
  }

  void write(char* out) {
    const int rowsPerChroma = layout_.halfHeightChroma ? 2 : 1;
    const size_t chromaWidth = layout_.halfWidthChroma ? width_ / 2 : width_;
    char* blue = out + image_.size().area() * sizeof(Code);
    char* red = blue + chromaWidth * (image_.height() / rowsPerChroma) * sizeof(Code);
    for (int y = 0; y < image_.height(); ++y) {
      lumaRow(y, y % rowsPerChroma == 0);
      emit(out, width_);
      if (y % rowsPerChroma != rowsPerChroma - 1) continue;
      // Shifted patterns keep the three planes from rounding up together.
      chromaRow(sums_[0], 1 / (2 * (1 - kBlue) * rowsPerChroma), y / rowsPerChroma + 1, chromaWidth);
      emit(blue, chromaWidth);
      chromaRow(sums_[1], 1 / (2 * (1 - kRed) * rowsPerChroma), y / rowsPerChroma + 2, chromaWidth);
      emit(red, chromaWidth);
    }
  }

 private:
  static constexpr float kRed = 0.2126F, kBlue = 0.0722F;

  /// Also sums blue − luma and red − luma, which start at index 1 to leave room for the left edge.
  void lumaRow(int y, bool startsChroma) {
    const Floats d;
    const Thresholds& threshold = thresholds(y);
    const std::array light{image_.row(0, y), image_.row(1, y), image_.row(2, y)};
    float* const blueSum = sums_[0].data() + 1;
    float* const redSum = sums_[1].data() + 1;
    Code* const codes = codes_.data();
    const float range = 219 * unit_, black = 16 * unit_;
    for (size_t x = 0, end = width_; x < end; x += hn::Lanes(d)) {
      const Vector r = loadCode(light[0] + x), g = loadCode(light[1] + x), b = loadCode(light[2] + x);
      const Vector luma = hn::Add(hn::Add(scaled(r, kRed), scaled(g, 1 - kRed - kBlue)), scaled(b, kBlue));
      hn::StoreU(rounded<Code>(plus(scaled(luma, range), black), threshold, x), hn::Rebind<Code, Floats>(),
                 codes + x);
      hn::StoreU(hn::Add(hn::Sub(b, luma), startsChroma ? hn::Zero(d) : hn::LoadU(d, blueSum + x)), d,
                 blueSum + x);
      hn::StoreU(hn::Add(hn::Sub(r, luma), startsChroma ? hn::Zero(d) : hn::LoadU(d, redSum + x)), d,
                 redSum + x);
    }
  }

  void chromaRow(std::vector<float>& sum, float scale, size_t patternRow, size_t width) {
    const Floats d;
    const Thresholds& threshold = thresholds(patternRow);
    sum[0] = sum[1];
    for (size_t x = 0; x < width; x += hn::Lanes(d)) {
      Vector difference = hn::LoadU(d, sum.data() + 1 + x);
      if (layout_.halfWidthChroma) {
        Vector left, middle, right;
        hn::LoadInterleaved2(d, sum.data() + 2 * x, left, middle);
        hn::LoadInterleaved2(d, sum.data() + 2 * x + 1, middle, right);
        difference = hn::Add(scaled(hn::Add(left, right), 0.25F), scaled(middle, 0.5F));
      }
      hn::StoreU(rounded<Code>(plus(scaled(difference, 224 * unit_ * scale), 128 * unit_), threshold, x),
                 hn::Rebind<Code, Floats>(), codes_.data() + x);
    }
  }

  void emit(char*& out, size_t count) const {
    std::memcpy(out, codes_.data(), count * sizeof(Code));
    out += count * sizeof(Code);
  }

  const Image& image_;
  YuvLayout layout_;
  size_t width_;
  float unit_;  ///< one step of an 8-bit code
  std::vector<Code> codes_;
  std::array<std::vector<float>, 2> sums_;
};

}  // namespace

void writeRgb(const Image& image, int bits, char* out) {
  bits > 8 ? rgbRows<uint16_t>(image, out) : rgbRows<uint8_t>(image, out);
}

void writeYuv(const Image& image, YuvLayout layout, char* out) {
  layout.bits > 8 ? YuvRows<uint16_t>(image, layout).write(out) : YuvRows<uint8_t>(image, layout).write(out);
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel {

HWY_EXPORT(writeRgb);
HWY_EXPORT(writeYuv);

std::string packRgb(const Image& image, int bits) {
  std::string bytes(image.size().area() * (bits > 8 ? 6 : 3), '\0');
  HWY_DYNAMIC_DISPATCH(writeRgb)(image, bits, bytes.data());
  return bytes;
}

std::string packYuv(const Image& image, YuvLayout layout) {
  const size_t luma = image.size().area();
  const size_t chroma = luma / (layout.halfWidthChroma ? 2 : 1) / (layout.halfHeightChroma ? 2 : 1);
  std::string bytes((luma + 2 * chroma) * (layout.bits > 8 ? 2 : 1), '\0');
  HWY_DYNAMIC_DISPATCH(writeYuv)(image, layout, bytes.data());
  return bytes;
}

}  // namespace mandelreel
#endif
