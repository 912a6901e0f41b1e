#include <algorithm>

#include "scene/scene.h"
#include "scene/tracks.h"

namespace mandelreel {

bool Scene::has(std::string_view name) const { return tracks->byName.contains(name); }

std::string Scene::choice(std::string_view name) const {
  const Track& track = (*tracks)[name];
  return track.parameter->choiceList()[static_cast<size_t>(track.first().number())];
}

bool Scene::followsFormula(std::string_view name) const { return has(name) && (*tracks)[name].hasFormula(); }

std::vector<std::string> Scene::layerNames() const {
  std::vector<std::string> names(tracks->layers.size());
  std::ranges::transform(tracks->layers, names.begin(), &TrackGroup::name);
  return names;
}

std::vector<double> Scene::keyTimes(std::string_view name) const {
  std::vector<double> times;
  for (const Key& key : (*tracks)[name].keys) times.push_back(key.arrival.time);
  return times;
}

}  // namespace mandelreel
