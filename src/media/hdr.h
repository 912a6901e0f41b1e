#pragma once

#include <string>

#include "core/image.h"
#include "media/video_settings.h"

namespace mandelreel::hdr {

// Luminances are in cd/m².

/// What light of 1 stands for (BT.2408).
constexpr float kReferenceWhite = 203;
/// The display that a movie is said to be mastered on: the usual one, with the primaries of Display P3.
constexpr float kMasteringPeak = 1000, kMasteringBlack = 0.0001F;
/// Red, green, blue and white, as x and y.
constexpr double kMasteringPrimaries[4][2] = {{0.68, 0.32}, {0.265, 0.69}, {0.15, 0.06}, {0.3127, 0.329}};

/// From the primaries of BT.709 to those of BT.2020, row by row (BT.2087).
constexpr float kToBt2020[3][3] = {
    {0.627404F, 0.329283F, 0.043313F}, {0.069097F, 0.919541F, 0.011362F}, {0.016391F, 0.088013F, 0.895596F}};

/// The brightest BT.2020 channel of any pixel, and the greatest mean of that over a frame (MaxCLL and MaxFALL
/// of CTA-861.3).
struct LightLevels {
  float peak = 0, average = 0;

  void include(const LightLevels& other) {
    peak = std::max(peak, other.peak);
    average = std::max(average, other.average);
  }
};

LightLevels levelsOf(const Image& image);

/// The mastering display as x264 and x265 spell it.
std::string masteringDisplayText();

}  // namespace mandelreel::hdr
