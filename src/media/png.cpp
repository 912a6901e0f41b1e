// PNG around libdeflate, which packs a picture several times as fast as libpng's zlib does.
#include <libdeflate.h>

#include <algorithm>
#include <memory>

#include "core/errors.h"
#include "media/pictures.h"
#include "media/pixels.h"

namespace mandelreel {
namespace {

std::string bigEndian(size_t value) {
  return {static_cast<char>(value >> 24), static_cast<char>(value >> 16), static_cast<char>(value >> 8),
          static_cast<char>(value)};
}

void appendChunk(std::string& file, std::string_view type, std::string_view data) {
  file += bigEndian(data.size());
  const size_t start = file.size();
  file.append(type).append(data);
  file += bigEndian(libdeflate_crc32(0, file.data() + start, file.size() - start));
}

/// Each row as its difference from the row above: the filter called Up.
std::string filteredRows(std::string pixels, size_t rowLength) {
  constexpr char kUp = 2;
  constexpr size_t kBlock = 32;  // a fixed count lets the compiler use vectors
  const size_t height = pixels.size() / rowLength;
  pixels.append(kBlock, '\0');
  const std::string black(rowLength + kBlock, '\0');
  std::string rows(height * (rowLength + 1) + kBlock, '\0');
  for (size_t y = 0; y < height; ++y) {
    const char* row = &pixels[y * rowLength];
    const char* above = y == 0 ? black.data() : row - rowLength;
    char* out = &rows[y * (rowLength + 1)];
    *out++ = kUp;
    for (size_t x = 0; x < rowLength; x += kBlock) {
      char block[kBlock];
      for (size_t i = 0; i < kBlock; ++i) block[i] = static_cast<char>(row[x + i] - above[x + i]);
      std::copy_n(block, kBlock, out + x);
    }
  }
  rows.resize(rows.size() - kBlock);
  return rows;
}

std::string deflated(const std::string& bytes, int level) {
  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
      libdeflate_alloc_compressor(level), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  std::string packed(libdeflate_zlib_compress_bound(compressor.get(), bytes.size()), '\0');
  packed.resize(
      libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(), packed.data(), packed.size()));
  return packed;
}

std::string pngAtLevel(int level, const Image& image, int bitDepth, Hdr hdr) {
  const int bits = bitDepth > 8 || hdr != Hdr::None ? 16 : 8;
  std::string pixels = packRgb(image, {bits, image.hasAlpha(), hdr});
  if (bits == 16) {
    for (size_t i = 0; i < pixels.size(); i += 2) std::swap(pixels[i], pixels[i + 1]);
  }
  const std::string data = deflated(
      filteredRows(std::move(pixels), static_cast<size_t>(image.width()) * image.planes() * bits / 8), level);

  const char kind = image.hasAlpha() ? 6 : 2;  // true colour, with alpha or without
  constexpr size_t kLongestChunk = 1 << 22;
  std::string file = "\x89PNG\r\n\x1a\n";
  file.reserve(data.size() + 1024);
  appendChunk(file, "IHDR",
              bigEndian(image.width()) + bigEndian(image.height()) +
                  std::string{static_cast<char>(bits), kind, 0, 0, 0});
  if (hdr == Hdr::None) {
    appendChunk(file, "sRGB", std::string(1, '\0'));
  } else {
    // The code points of H.273: BT.2020, the transfer function, RGB, full range.
    appendChunk(file, "cICP", std::string{9, hdr == Hdr::Pq ? '\x10' : '\x12', 0, 1});
  }
  for (size_t start = 0; start < data.size(); start += kLongestChunk) {
    appendChunk(file, "IDAT", std::string_view(data).substr(start, kLongestChunk));
  }
  appendChunk(file, "IEND", "");
  return file;
}

}  // namespace

std::string encodePng(const Image& image, int bitDepth, Hdr hdr) {
  return pngAtLevel(1, image, bitDepth, hdr);
}
std::string encodeUnpackedPng(const Image& image) { return pngAtLevel(0, image, 8, Hdr::None); }

}  // namespace mandelreel
