#pragma once

#include <cmath>

namespace mandelreel {

inline float srgbToLinear(float code) {
  return code <= 0.04045F ? code / 12.92F : std::pow((code + 0.055F) / 1.055F, 2.4F);
}
inline float linearToSrgb(float light) {
  return light <= 0.0031308F ? light * 12.92F : 1.055F * std::pow(light, 1 / 2.4F) - 0.055F;
}

/// Linear light with the primaries of sRGB and BT.709; white is 1.
struct Rgb {
  float r = 0, g = 0, b = 0;

  static Rgb fromSrgb(float r, float g, float b) {
    return {srgbToLinear(r), srgbToLinear(g), srgbToLinear(b)};
  }
  static Rgb fromBytes(int r, int g, int b) { return fromSrgb(r / 255.F, g / 255.F, b / 255.F); }

  friend Rgb operator+(Rgb x, Rgb y) { return {x.r + y.r, x.g + y.g, x.b + y.b}; }
  friend Rgb operator*(Rgb x, Rgb y) { return {x.r * y.r, x.g * y.g, x.b * y.b}; }
  friend Rgb operator*(Rgb x, float k) { return {x.r * k, x.g * k, x.b * k}; }
  friend bool operator==(Rgb x, Rgb y) = default;
};

inline Rgb mix(Rgb from, Rgb to, float share) { return from * (1 - share) + to * share; }

}  // namespace mandelreel
