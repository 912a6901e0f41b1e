#pragma once

#include <cmath>

namespace mandelreel {

/// How light above white reaches a picture.
enum class Response {
  Linear,  ///< as it is, until the file's range ends
  Film,    ///< through `filmCurve`
};

namespace film {

/// x·(x + kToe) / (x·(x + kShoulder) + kBase) only nears 1. From kKnee on, its tangent stands in for it, so
/// that every value has an inverse.
constexpr float kToe = 0.1F, kShoulder = 0.24F, kBase = 0.2F, kKnee = 8;
constexpr float rational(float x) { return x * (x + kToe) / (x * (x + kShoulder) + kBase); }
constexpr float kAtKnee = rational(kKnee),
                kSlopeAtKnee = 4 * (rational(kKnee + 0.125F) - rational(kKnee - 0.125F));

}  // namespace film

/// A film's response: a slight toe, and a long shoulder on which bright colours pale.
inline float filmCurve(float light) {
  return light < film::kKnee ? film::rational(light)
                             : film::kAtKnee + (light - film::kKnee) * film::kSlopeAtKnee;
}

/// The light that `filmCurve` turns into `shown`.
inline float lightBehindFilm(float shown) {
  using namespace film;
  if (shown >= kAtKnee) return kKnee + (shown - kAtKnee) / kSlopeAtKnee;
  const float linear = kToe - kShoulder * shown, constant = kBase * shown;
  return 2 * constant / (linear + std::sqrt(linear * linear + 4 * (1 - shown) * constant));
}

}  // namespace mandelreel
