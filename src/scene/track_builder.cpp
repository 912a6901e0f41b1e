#include "scene/track_builder.h"

#include <fmt/core.h>

#include <algorithm>

#include "scene/compound_reader.h"
#include "scene/limits.h"
#include "scene/spellings.h"
#include "scene/value_reader.h"

namespace mandelreel {
namespace {

using Type = Parameter::Type;

struct Keyframe {
  Arrival arrival;
  const YamlNode* map;
  Place place;
};

/// Nothing if it has no usable time.
std::optional<Keyframe> readArrival(const YamlNode& map, Faults& faults) {
  Keyframe keyframe{{}, &map, map.place};
  Arrival& arrival = keyframe.arrival;
  bool timed = false;
  for (const Parameter& row : keyframeParameters()) {
    const YamlNode* node = map.find(row.name);
    if (node == nullptr && row.name == "time")
      faults.add(map.place, "this keyframe has no time; add one, such as 'time: 10'");
    if (node == nullptr) continue;
    faults.attempt(row.name, [&] {
      const double number = readConstant(row, *node).number();
      if (row.name == "ease") arrival.ease = static_cast<Ease>(number);
      if (row.name == "ease_time") arrival.easeTime = number;
      if (row.name == "path") arrival.fly = row.choiceList()[static_cast<size_t>(number)] == "fly";
      if (row.name == "path") arrival.dives = row.choiceList()[static_cast<size_t>(number)] == "dive";
      if (row.name == "pace") arrival.isPaced = number != 0;
      if (row.name != "time") return;
      // To the nanosecond, so that no leg is too short to divide by.
      arrival.time = number < 1e-9 ? 0 : number;
      keyframe.place = node->place;
      timed = true;
    });
  }
  return timed ? std::optional(keyframe) : std::nullopt;
}

bool endsWhereItStarts(const Parameter& row, const Value& start, const Value& end) {
  if (row.type == Type::Zoom) return std::abs((end.radius / start.radius).log2()) < 1e-12;
  if (row.cycle == 0) return start == end;
  return std::abs(std::remainder(end.number() - start.number(), row.cycle)) < 1e-9 * row.cycle;
}

}  // namespace

TrackBuilder::TrackBuilder(const Fractal& fractal, Scene& scene, Tracks& tracks, Faults& faults)
    : scope_(fractal.scope), scene_(scene), tracks_(tracks), faults_(faults) {
  for (const Parameter* row : parameters()) {
    const bool isSpelling = row->type == Type::Radius || row->type == Type::Bounds;
    if ((row->scope & scope_) == 0 || !handles(*row) || isSpelling || tracks.byName.contains(row->name))
      continue;
    startTrack(*row);
  }
  for (const Parameter& row : tracks.ownRows) {
    const auto holds = [&](const TrackGroup& layer) {
      return row.name.starts_with("color.layers." + layer.name + ".");
    };
    if (!row.name.starts_with("color.layers.") || std::ranges::any_of(tracks.layers, holds)) startTrack(row);
  }
  if (fractal == kFractals[0]) tracks.byName["center"].keys[0].value.point.re = Decimal::fromDouble(-0.5);
}

void TrackBuilder::startTrack(const Parameter& row) {
  Track& track = tracks_.byName[row.name] = {};
  track.parameter = &row;
  Value& value = track.keys.emplace_back().value;
  if (row.fallback.empty()) {
    value.unset = true;
  } else if (row.type == Type::Palette) {
    value.numbers[0] = static_cast<double>(addPalette(fallbackOf(row)));
  } else {
    value = readConstant(row, fallbackOf(row));
  }
}

bool TrackBuilder::handles(const Parameter& row) {
  return row.type <= Type::Palette || row.type == Type::Flag || row.type == Type::Choice ||
         row.type == Type::Time;
}

void TrackBuilder::readTopLevel(const Setting& setting) {
  attemptSetting(setting, faults_, [&] { read(setting, nullptr); });
}

void TrackBuilder::readKeyframes(const YamlNode& list, LookReader& look) {
  if (list.isNull()) return;
  if (!list.isList()) refuse(list, "a list whose items start with '- time:'");
  if (list.children.size() > limits::kKeyframes)
    refuse(list, fmt::format("at most {} keyframes", limits::kKeyframes));
  std::vector<Keyframe> keyframes;
  for (const YamlNode& item : list.children) {
    if (!item.isMap()) {
      faults_.attempt("keyframes", [&] { refuse(item, "a keyframe, such as {time: 10, zoom: 1000}"); });
    } else if (const std::optional<Keyframe> keyframe = readArrival(item, faults_)) {
      keyframes.push_back(*keyframe);
    } else {
      collectSettings(item, true, scope_, faults_);  // a misspelt `time` shows here
    }
  }
  std::ranges::stable_sort(keyframes, {}, [](const Keyframe& keyframe) { return keyframe.arrival.time; });
  for (const Keyframe& keyframe : keyframes) {
    if (keyframe.arrival.fly) anchorFlight(keyframe.arrival, keyframe.place);
    for (const Setting& setting : look.readKeyframe(collectSettings(*keyframe.map, true, scope_, faults_))) {
      attemptSetting(setting, faults_, [&] { read(setting, &keyframe.arrival); });
    }
    warnOfIdleWords(keyframe.arrival, keyframe.place);
    tracks_.lastKeyframe = keyframe.arrival.time;
  }
}

void TrackBuilder::read(const Setting& setting, const Arrival* arrival) {
  const Parameter& row = *setting.row;
  const YamlNode& node = *setting.node;
  Reading reading;
  if (row.type == Type::Palette) {
    // The default gives way. No other palette is read before this one.
    if (arrival == nullptr && row.name == "color.palette") {
      scene_.palettes.clear();
      paletteIndices_.clear();
    }
    reading.value.numbers[0] = static_cast<double>(addPalette(node));
  } else if (row.type == Type::Bounds) {
    reading.value = readBounds(node, static_cast<double>(scene_.video.size.width) / scene_.video.size.height);
  } else {
    reading = readValue(row, node);
  }
  const bool isFormula = reading.formulas != decltype(reading.formulas){};
  if (isFormula && arrival != nullptr)
    throw Fault(node.place, "a formula stands at the top level, not in a keyframe");
  if ((row.scope & scope_) == 0) {
    const std::string fractal =
        tracks_["fractal"].parameter->choiceList()[tracks_["fractal"].first().number()];
    if (ignored_.insert(&row).second)
      faults_.warn(node.keyPlace, fmt::format("{} has no effect on a {}", row.name, fractal));
    return;
  }
  places_ += reading.value.point.re.places() + reading.value.point.im.places();
  if (places_ > limits::kPlacesInAll) {
    throw Fault(node.place,
                fmt::format("too many digits; the limit is {} in the whole scene", limits::kPlacesInAll));
  }

  Key key{arrival != nullptr ? *arrival : Arrival(), reading.value, node.place, reading.typedPlaces};
  if (row.type == Type::Bounds) {
    Key center = key;
    center.value.radius = {};
    key.value.point = {};
    put("center", std::move(center), arrival != nullptr);
  }
  const std::string_view name = row.type == Type::Bounds || row.type == Type::Radius ? "zoom" : row.name;
  put(name, std::move(key), arrival != nullptr);
  if (!isFormula) return;
  tracks_.byName[name].formulas = reading.formulas;
  tracks_.byName[name].formulaGivesRadius = row.type == Type::Radius;
}

void TrackBuilder::put(std::string_view name, Key key, bool isKeyframe) {
  Track& track = tracks_.byName[name];
  if (track.hasFormula())
    throw Fault(key.place, "it has a formula at the top level; use the formula or keys, not both");
  if (name != "center" && name != "zoom") key.arrival.fly = false;
  if (name != "center") key.arrival.dives = false;
  if (name != "zoom") key.arrival.isPaced = false;
  Key& last = track.keys.back();
  if (last.arrival.time < key.arrival.time) {
    track.keys.push_back(std::move(key));
    return;
  }
  // The top level, and the keys that a flight adds, give way to a keyframe.
  const bool wasKeyed =
      key.arrival.time == 0 ? isKeyframe && !keyedAtZero_.insert(&track).second : last.place.line > 0;
  if (wasKeyed) {
    throw Fault(
        key.place,
        fmt::format("two keyframes set it at time {}, here and on line {}; keep one, or change a time",
                    shortNumber(key.arrival.time), last.place.line));
  }
  if (key.arrival.time == 0) key.arrival = {};
  if (last.arrival.fly) key.arrival = last.arrival;
  last = std::move(key);
}

size_t TrackBuilder::addPalette(const YamlNode& node) {
  PaletteSource palette = readPalette(node, faults_.folderOf(node.place));
  palette.where = node.place.in(faults_.sources());
  const auto [entry, isNew] =
      paletteIndices_.emplace(palette.file.string() + canonicalPalette(palette), scene_.palettes.size());
  if (isNew && entry->second >= limits::kPalettes) {
    throw Fault(node.place, fmt::format("too many different palettes; the limit is {}", limits::kPalettes));
  }
  if (isNew) scene_.palettes.push_back(std::move(palette));
  return entry->second;
}

/// A flight moves the centre and the zoom together, from the last key of either.
void TrackBuilder::anchorFlight(const Arrival& arrival, Place place) {
  if ((scope_ & kPlanes) == 0) {
    faults_.warn(place, "path: fly has no effect on a solid");
    return;
  }
  Track &center = tracks_.byName["center"], &zoom = tracks_.byName["zoom"];
  if (center.hasFormula() || zoom.hasFormula()) {
    faults_.add(place, "path: fly moves the center and the zoom, so neither can have a formula");
    return;
  }
  const double start = std::max(center.keys.back().arrival.time, zoom.keys.back().arrival.time);
  if (start >= arrival.time) {
    if (start > 0)
      faults_.add(place, "path: fly needs the center and the zoom of its time in its own keyframe");
    return;
  }
  for (Track* track : {&center, &zoom}) {
    Key held = track->keys.back();
    held.place = {};
    held.arrival = {.time = start};
    if (track->keys.back().arrival.time < start) track->keys.push_back(held);
    held.arrival = arrival;
    held.arrival.isPaced = false;
    track->keys.push_back(held);
  }
}

void TrackBuilder::warnOfIdleWords(const Arrival& arrival, Place place) {
  const auto sets = [&](std::string_view name) {
    return (scope_ & kPlanes) != 0 && tracks_[name].keys.back().arrival.time == arrival.time;
  };
  if (arrival.dives && !sets("center"))
    faults_.warn(place, "path: dive has no effect without a center in its keyframe");
  if (arrival.isPaced && !sets("zoom"))
    faults_.warn(place, "pace: auto has no effect without a zoom in its keyframe");
  if (arrival.isPaced && arrival.fly) faults_.warn(place, "pace: auto has no effect with path: fly");
}

/// Only the renderer knows the number behind `auto`, so a track cannot move from it or to it.
void TrackBuilder::settleUnset(Track& track) {
  const Parameter& row = *track.parameter;
  if (row.type != Type::Number && row.type != Type::Integer) return;
  if (row.name == "camera.focus") return;  // the timeline knows how far the target is
  const auto firstNumber =
      std::ranges::find(track.keys, false, [](const Key& key) { return key.value.unset; });
  if (firstNumber == track.keys.end()) return;
  Value held = firstNumber->value;
  for (Key& key : track.keys) {
    if (key.value.unset && key.place.line > 0) {
      faults_.warn(key.place, fmt::format("{}: '{}' cannot blend with keyed numbers, so {} is used here",
                                          row.name, row.unsetWord, shortNumber(held.number())));
    }
    if (key.value.unset) key.value = held;
    held = key.value;
  }
}

void TrackBuilder::closeLoop(Track& track, double duration) {
  const Parameter& row = *track.parameter;
  const auto isLate = [&](const Key& key) { return key.arrival.time > duration; };
  if (isLate(track.keys.back())) {
    faults_.warn(track.keys.back().place,
                 fmt::format("{}: keys after the end of a loop have no effect", row.name));
    std::erase_if(track.keys, isLate);
  }
  if (track.keys.size() == 1) return;
  Key& last = track.keys.back();
  if (last.arrival.time < duration) {
    Key closing = track.keys.front();
    closing.arrival = {.time = duration};
    track.keys.push_back(std::move(closing));
  } else if (!endsWhereItStarts(row, track.first(), last.value)) {
    const std::string slack =
        row.cycle > 0 ? fmt::format(", or differ from it by a multiple of {}", row.cycle) : "";
    faults_.add(last.place,
                fmt::format("{}: at the end of a loop it must have its value at time 0{}; or set a longer "
                            "video.duration, to leave time for the way back",
                            row.name, slack));
  }
}

void TrackBuilder::finish() {
  for (auto& [name, track] : tracks_.byName) {
    settleUnset(track);
    if (scene_.loop && scene_.duration.value_or(0) > 0) closeLoop(track, scene_.duration.value_or(0));
  }
}

}  // namespace mandelreel
