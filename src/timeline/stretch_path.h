#pragma once

#include <optional>

#include "formula/stretch.h"
#include "timeline/channels.h"

namespace mandelreel {

/// The stretch over track time. Between keys it moves as the logarithm of its matrix does, so one that fades
/// in does not turn on the way.
class StretchPath {
 public:
  StretchPath(const Channels& channels, const Clock& clock);

  /// None for `stretch: auto`, which the keys do not decide.
  Stretch at(double time) const;

 private:
  Stretch asKeyed(double time) const;

  const Channel &factor_, &angle_;
  std::optional<Channel> logarithm_;
};

}  // namespace mandelreel
