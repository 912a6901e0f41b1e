#pragma once

#include <map>
#include <string>
#include <vector>

#include "scene/yaml.h"

// Changes to a scene's YAML that leave the rest of it as it was. A `level` is the top level or a keyframe,
// and a `name` is a parameter's, however the file spells and nests it.
namespace mandelreel::explore {

/// A value as text: one word for a scalar, more for a list.
using Words = std::vector<std::string>;
/// By the parameters' names.
using Values = std::map<std::string, Words>;

Words wordsOf(double number);

/// Of text that parseScene has accepted. Always a map.
YamlNode treeOf(const std::string& text);
/// The comments that `text` starts with, such as an editor's schema line.
std::string headingOf(const std::string& text);

/// `radius` counts as the zoom, and `bounds` as both the zoom and the centre.
bool names(const YamlNode& level, std::string_view name);
/// What holds it there, or null.
YamlNode* holderOf(YamlNode& level, std::string_view name);
/// These remove `bounds` whole, so the centre and the zoom must be changed together.
void put(YamlNode& level, std::string_view name, const Words& value);
void putNode(YamlNode& level, std::string_view name, YamlNode value);
/// A section goes with all that it holds.
void remove(YamlNode& level, std::string_view name);

/// Adds the list if there is none.
std::vector<YamlNode>& keyframesOf(YamlNode& root);
double timeOfKeyframe(const YamlNode& keyframe);
/// Several keyframes may share a time; this takes the one that sets `name`, else the first, else a new one.
YamlNode& keyframeAt(YamlNode& root, double time, std::string_view name);
/// Whether some keyframe sets it.
bool isKeyed(const YamlNode& root, std::string_view name);
/// Whether it has only a time and a way of arriving.
bool setsNothing(const YamlNode& keyframe);
/// From the top level and every keyframe.
void removeEverywhere(YamlNode& root, std::string_view name);
/// Sorts the keyframes, and drops those that set nothing but for the last, which may give the movie its
/// length.
void tidyKeyframes(YamlNode& root);

}  // namespace mandelreel::explore
