#include "media/pixels.h"

#include <array>
#include <cstring>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "media/pixels.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h
#include <hwy/highway.h>

#include "media/transfer-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {
namespace {

using namespace output;
constexpr size_t kTile = 16;  // the dither's side, and what an Image pads its rows to
using Integers = hn::RebindToSigned<Floats>;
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

template <class Code>
HWY_INLINE auto rounded(Vector value, const Thresholds& threshold, size_t x) {
  const Vector sum = hn::Add(value, hn::LoadU(Floats(), threshold.data() + x % kTile));
  return hn::DemoteTo(hn::Rebind<Code, Floats>(), hn::ConvertTo(Integers(), sum));
}

template <class Code>
void rgbRows(const Image& image, RgbLayout layout, char* out) {
  const auto width = static_cast<size_t>(image.width());
  const size_t channels = layout.alpha ? 4 : 3;
  const hn::Rebind<Code, Floats> codes;
  Thresholds threshold{};
  threshold.fill(0.5F);
  const auto code = [&](Vector signal) HWY_ATTR {
    return rounded<Code>(scaled(signal, hwy::LimitsMax<Code>()), threshold, 0);
  };
  std::vector<Code> row(channels * image.stride());
  for (int y = 0; y < image.height(); ++y, out += channels * width * sizeof(Code)) {
    const SignalRow signals(image, y, layout.hdr, layout.alpha);
    for (size_t x = 0; x < width; x += hn::Lanes(Floats())) {
      const auto [r, g, b] = signals.at(x);
      if (layout.alpha) {
        hn::StoreInterleaved4(code(r), code(g), code(b), code(signals.alphaAt(x)), codes, row.data() + 4 * x);
      } else {
        hn::StoreInterleaved3(code(r), code(g), code(b), codes, row.data() + 3 * x);
      }
    }
    std::memcpy(out, row.data(), channels * width * sizeof(Code));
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
      chromaRow(sums_[0], 1 / (2 * (1 - blueShare_) * rowsPerChroma), y / rowsPerChroma + 1, chromaWidth);
      emit(blue, chromaWidth);
      chromaRow(sums_[1], 1 / (2 * (1 - redShare_) * rowsPerChroma), y / rowsPerChroma + 2, chromaWidth);
      emit(red, chromaWidth);
    }
    for (int y = 0; layout_.alpha && y < image_.height(); ++y) {
      alphaRow(y);
      emit(red, width_);  // the plane after it
    }
  }

 private:
  void alphaRow(int y) {
    const SignalRow signals(image_, y, Hdr::None, true);
    for (size_t x = 0; x < width_; x += hn::Lanes(Floats())) {
      hn::StoreU(rounded<Code>(scaled(signals.alphaAt(x), 256 * unit_ - 1), thresholds(y), x),
                 hn::Rebind<Code, Floats>(), codes_.data() + x);
    }
  }

  /// Also sums blue − luma and red − luma, which start at index 1 to leave room for the left edge.
  void lumaRow(int y, bool startsChroma) {
    const Floats d;
    const Thresholds& threshold = thresholds(y);
    const SignalRow signals(image_, y, layout_.hdr, layout_.alpha);
    const float redShare = redShare_, blueShare = blueShare_;
    float* const blueSum = sums_[0].data() + 1;
    float* const redSum = sums_[1].data() + 1;
    Code* const codes = codes_.data();
    const float range = 219 * unit_, black = 16 * unit_;
    for (size_t x = 0, end = width_; x < end; x += hn::Lanes(d)) {
      const auto [r, g, b] = signals.at(x);
      const Vector luma = weighted({r, g, b}, redShare, 1 - redShare - blueShare, blueShare);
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
  float redShare_ = layout_.hdr == Hdr::None ? 0.2126F : 0.2627F;  ///< of luma
  float blueShare_ = layout_.hdr == Hdr::None ? 0.0722F : 0.0593F;
  size_t width_;
  float unit_;  ///< one step of an 8-bit code
  std::vector<Code> codes_;
  std::array<std::vector<float>, 2> sums_;
};

}  // namespace

void writeRgb(const Image& image, RgbLayout layout, char* out) {
  layout.bits > 8 ? rgbRows<uint16_t>(image, layout, out) : rgbRows<uint8_t>(image, layout, out);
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

std::string packRgb(const Image& image, RgbLayout layout) {
  std::string bytes(image.size().area() * (layout.alpha ? 4 : 3) * (layout.bits > 8 ? 2 : 1), '\0');
  HWY_DYNAMIC_DISPATCH(writeRgb)(image, layout, bytes.data());
  return bytes;
}

std::string packYuv(const Image& image, YuvLayout layout) {
  const size_t luma = image.size().area();
  const size_t chroma = luma / (layout.halfWidthChroma ? 2 : 1) / (layout.halfHeightChroma ? 2 : 1);
  std::string bytes((luma * (layout.alpha ? 2 : 1) + 2 * chroma) * (layout.bits > 8 ? 2 : 1), '\0');
  HWY_DYNAMIC_DISPATCH(writeYuv)(image, layout, bytes.data());
  return bytes;
}

}  // namespace mandelreel
#endif
