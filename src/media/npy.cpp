#include "media/npy.h"

#include <fmt/core.h>

#include <bit>

namespace mandelreel {

NpyFile npyOf(const RawPicture& raw) {
  static_assert(std::endian::native == std::endian::little);
  using namespace std::string_literals;
  const bool isPlane = !raw.counts.empty();
  std::string layout = fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': ({}, {}), }}",
                                   isPlane ? "<i8" : "<f8", raw.size.height, raw.size.width);
  constexpr size_t kLayoutLength = 118;  // puts the numbers at byte 128
  layout.resize(kLayoutLength - 1, ' ');
  const auto bytesOf = [](const auto& values) {
    return std::string_view(reinterpret_cast<const char*>(values.data()), values.size() * sizeof values[0]);
  };
  return {"\x93NUMPY\x01\x00"s + static_cast<char>(kLayoutLength) + '\0' + layout + '\n',
          isPlane ? bytesOf(raw.counts) : bytesOf(raw.depths)};
}

}  // namespace mandelreel
