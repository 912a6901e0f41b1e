#pragma once

#include <filesystem>
#include <set>

#include "scene/look_reader.h"
#include "scene/scene.h"
#include "scene/settings.h"
#include "scene/tracks.h"

namespace mandelreel {

/// Gathers the values of the top level and of the keyframes into one track for each parameter.
class TrackBuilder {
 public:
  /// Starts every track at its default. `scene` receives the palettes, and its size fits `bounds`.
  TrackBuilder(const Fractal& fractal, Scene& scene, Tracks& tracks, Faults& faults);

  /// Whether values of this row live in a track.
  static bool handles(const Parameter& row);
  void readTopLevel(const Setting& setting);
  void readKeyframes(const YamlNode& list, LookReader& look);
  /// Settles `auto` among keys, and closes each track if the scene loops.
  void finish();

 private:
  void startTrack(const Parameter& row);
  void read(const Setting& setting, const Arrival* arrival);
  void put(std::string_view name, Key key, bool isKeyframe);
  size_t addPalette(const YamlNode& node);
  void anchorFlight(const Arrival& arrival, Place place);
  void warnOfIdleWords(const Arrival& arrival, Place place);
  void settleUnset(Track& track);
  void closeLoop(Track& track, double duration);

  Scope scope_;
  Scene& scene_;
  Tracks& tracks_;
  Faults& faults_;
  std::map<std::string, size_t> paletteIndices_;
  std::set<const Track*> keyedAtZero_;
  std::set<const Parameter*> ignored_;
  int64_t places_ = 0;
};

}  // namespace mandelreel
