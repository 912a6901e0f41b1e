#include "timeline/channels.h"

#include <algorithm>

#include "solid/settings.h"
#include "timeline/wire.h"

namespace mandelreel {
namespace {

Vec3 vectorAt(const Channel& channel, double time) {
  const auto [x, y, z] = channel.at(time).numbers;
  return {x, y, z};
}

SolidSettings solidAt(const Channels& channels, double time) {
  const Wire wire(channels, time);
  size_t choice = 0;
  wire("fractal", choice);
  return wireSolid(wire, kFractals[choice]);
}

/// A keyed camera that starts from `auto` needs a place to start from.
void resolveAutoPosition(Track& position, const Channels& channels) {
  if (position.keys.size() == 1) return;
  for (Key& key : position.keys) {
    if (!key.value.unset) continue;
    const Vec3 place = automaticPosition(solidAt(channels, key.arrival.time));
    key.value = {{place.x, place.y, place.z}, {}, {}, false};
  }
}

/// So does a pull of the focus: from the target.
void resolveAutoFocus(Track& focus, const Channels& channels) {
  if (focus.keys.size() == 1) return;
  for (Key& key : focus.keys) {
    if (!key.value.unset) continue;
    const SolidSettings solid = solidAt(channels, key.arrival.time);
    const Vec3 position = solid.camera.position.value_or(automaticPosition(solid));
    const double distance = length(position - solid.camera.target);
    key.value = {{distance > 0 ? distance : 1, 0, 0}, {}, {}, false};
  }
}

/// Makes speed follow the camera's distance from its target, as a zoom's follows the radius. The target keeps
/// pace while the camera moves, so that the view does not swing at the last moment.
std::vector<Leg> slowingLegs(const Channel& channel, const Channel& position, const Channel& target) {
  const auto distanceAt = [&](double time) {
    return length(vectorAt(position, time) - vectorAt(target, time));
  };
  constexpr double kLeastGrowth = 1e-9, kMostGrowth = 50;
  std::vector<Leg> legs = channel.curve().legs();
  for (size_t i = 0; i < legs.size(); ++i) {
    const double start = channel.curve().startOf(i), end = legs[i].arrival.time;
    const double growth = std::log(distanceAt(end) / distanceAt(start));
    if (!std::isfinite(growth) || std::abs(growth) < kLeastGrowth || position.isSteady(start, end)) continue;
    legs[i].growth = std::clamp(growth, -kMostGrowth, kMostGrowth);
  }
  return legs;
}

}  // namespace

Channels makeChannels(const Tracks& tracks, const Clock& clock) {
  Channels channels;
  const auto set = [&](Track track, std::vector<Leg> legs) {
    const std::string_view name = track.parameter->name;
    SourceLocation where = track.keys[0].place.in(tracks.sources);
    channels.erase(name);
    channels.emplace(name, Channel(std::move(track), std::move(legs), clock, std::move(where)));
  };
  for (const auto& [name, track] : tracks.byName) {
    if (name != "center" && name != "zoom") set(track, legsOf(track));
  }
  if (!channels.contains("camera.position")) return channels;

  Track resolved = tracks["camera.position"];
  resolveAutoPosition(resolved, channels);
  set(resolved, legsOf(resolved));
  Track focus = tracks["camera.focus"];
  resolveAutoFocus(focus, channels);
  set(focus, legsOf(focus));
  if (resolved.keys.size() == 1) return channels;
  const Channel &position = channels.at("camera.position"), &target = channels.at("camera.target");
  std::vector<Leg> positionLegs = slowingLegs(position, position, target),
                   targetLegs = slowingLegs(target, position, target);
  set(std::move(resolved), std::move(positionLegs));
  set(tracks["camera.target"], std::move(targetLegs));
  return channels;
}

}  // namespace mandelreel
