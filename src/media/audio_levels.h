#pragma once

#include <vector>

namespace mandelreel {

/// How loud a soundtrack is over the movie's time (its offset applied): smoothed, each from 0 to its own peak
/// of 1.
struct AudioLevels {
  double rate = 0;      ///< values per second; value i is at time i / rate
  double duration = 0;  ///< the movie time at which the sound ends
  std::vector<float> loudness, bass, mid, treble;
  std::vector<double> onsets = {};  ///< the movie times at which a note or a stroke begins, in order
};

}  // namespace mandelreel
