#pragma once

#include "director/prospector.h"

namespace mandelreel {

/// The way of a dive.
struct Route {
  std::string style;  ///< what it passes most of: "spirals"
  Minibrot end;
  double rotation = 0;         ///< lays it along the picture, with its head to the left
  std::vector<double> shapes;  ///< the depths, in octaves, of the patterns at which it turns off centre
};

/// From `start` to a minibrot at about the depth `goal`. Throws an Error if there is none to be found.
Route findRoute(const Formula& formula, const Spot& start, double goal, uint64_t seed,
                const WorkContext& context);

}  // namespace mandelreel
