#pragma once

#include <deque>
#include <vector>

#include "scene/settings.h"
#include "scene/tracks.h"

namespace mandelreel {

/// Lays a scene's settings over those of its look, and gives each field of a layer, and each number of a
/// uniform, a row of its own. From there on they are parameters like any other.
class LookReader {
 public:
  /// `tracks` receives the rows, the layers, the uniforms and the shader.
  LookReader(Scope fractal, Tracks& tracks, Faults& faults)
      : scope_(fractal), tracks_(tracks), faults_(faults) {}

  /// One setting for each row, `color.palette` first. They last as long as this does.
  std::vector<Setting> readTopLevel(const std::vector<Setting>& settings);
  /// The same for a keyframe, which may name only the layers and uniforms that the top level has.
  std::vector<Setting> readKeyframe(const std::vector<Setting>& settings);

 private:
  void layOver(const std::vector<Setting>& settings, int depth);
  void open(const Setting& setting);
  void openLayers(const YamlNode& node, std::vector<std::string> path);
  void openUniform(const std::string& name, const YamlNode& node);
  void addRow(Parameter row, const std::string& name, TrackGroup& group);
  void set(std::string_view track, const YamlNode& node);
  void set(const Setting& setting);
  void dropUnused();

  Scope scope_;
  Tracks& tracks_;
  Faults& faults_;
  bool inKeyframe_ = false;
  std::deque<YamlNode> kept_;
  std::vector<Setting> settings_;
};

}  // namespace mandelreel
