#pragma once

#include <string>
#include <string_view>

#include "media/raw_picture.h"

namespace mandelreel {

/// A file in NumPy's format, in two pieces so that the numbers are not copied.
struct NpyFile {
  std::string header;
  std::string_view numbers;  ///< those of the picture, which must outlive this
};

/// The counts, or else the depths.
NpyFile npyOf(const RawPicture& raw);

}  // namespace mandelreel
