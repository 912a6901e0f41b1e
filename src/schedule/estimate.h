#pragma once

#include "schedule/movie.h"

namespace mandelreel {

struct MovieEstimate {
  double seconds = 0;  ///< on the calling arena's threads
  double bytes = 0;
};

/// Samples the scene, and times the drawing and encoding of a few short, small stretches of it. Takes some
/// seconds. Throws an InputError if the scene has no frames or its video settings cannot work.
MovieEstimate estimateMovie(const Movie& movie, const WorkContext& context = {});

/// The renderer's seconds for each frame, the same on every machine. No other drawing may run meanwhile.
std::vector<float> portableFrameCosts(const Movie& movie, const WorkContext& context = {});

/// "740 kB", "12 MB" or "1.4 GB".
std::string sizeText(double bytes);

}  // namespace mandelreel
