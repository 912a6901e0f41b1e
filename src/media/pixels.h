#pragma once

#include <string>

#include "core/image.h"
#include "media/video_settings.h"

namespace mandelreel {

// The second half of the output stage: the transfer function, dither and YUV. Without HDR, every instruction
// set gives the same bytes. A layout without alpha shows the picture over black.

struct RgbLayout {
  int bits = 8;  ///< 8 a channel, or else 16 in the machine's byte order
  bool alpha = false;
  Hdr hdr = Hdr::None;
};

/// Pixel by pixel, and rounded to the nearest code.
std::string packRgb(const Image& image, RgbLayout layout);

struct YuvLayout {
  int bits = 8;  ///< above 8, two bytes in the machine's order
  bool halfWidthChroma = true, halfHeightChroma = true;
  bool alpha = false;  ///< a fourth plane, of full range
  Hdr hdr = Hdr::None;
};

/// Dithered planes of Y, Cb and Cr with no padding: the matrix of BT.709 or, for HDR, of BT.2020; limited
/// range; and chroma sited at the left. The size must be even where chroma is halved. The dither is a fixed
/// pattern of half a code either way, so it does not flicker and black stays black.
std::string packYuv(const Image& image, YuvLayout layout);

}  // namespace mandelreel
