#pragma once

#include <string>

#include "core/image.h"

// Linear light to the whole numbers that files hold. Every instruction set gives the same bytes.
namespace mandelreel {

/// sRGB, pixel by pixel and rounded to the nearest code: 8 bits a channel, or 16 in the machine's byte order.
std::string packRgb(const Image& image, int bits);

struct YuvLayout {
  int bits = 8;  ///< above 8, two bytes in the machine's order
  bool halfWidthChroma = true, halfHeightChroma = true;
};

/// Dithered planes of Y, Cb and Cr with no padding: BT.709's matrix and limited range, and chroma sited at
/// the left. The size must be even where chroma is halved.
/// The dither is a fixed pattern of half a code either way, so it does not flicker and black stays black.
std::string packYuv(const Image& image, YuvLayout layout);

}  // namespace mandelreel
