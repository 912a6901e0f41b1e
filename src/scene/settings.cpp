#include "scene/settings.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "scene/value_reader.h"
#include "scene/yaml_text.h"

namespace mandelreel {
namespace {

bool isKeyframeKey(std::string_view name) {
  return std::ranges::find(keyframeParameters(), name, &Parameter::name) != keyframeParameters().end();
}

/// The keys that may follow `prefix`, which is empty or ends in a dot.
std::vector<std::string> keysUnder(std::string_view prefix) {
  std::vector<std::string> keys;
  for (const Parameter* row : parameters()) {
    if (!row->name.starts_with(prefix)) continue;
    const std::string_view rest = row->name.substr(prefix.size());
    const std::string key(rest.substr(0, rest.find('.')));
    if (std::ranges::find(keys, key) == keys.end()) keys.push_back(key);
  }
  return keys;
}

class Collector {
 public:
  Collector(bool inKeyframe, Scope fractal, Faults& faults)
      : inKeyframe_(inKeyframe), fractal_(fractal), faults_(faults) {}

  void open(const YamlNode& map, const std::string& prefix) {
    for (const YamlNode& entry : map.children) {
      const std::string name = prefix + plainKey(entry.key);
      if (inKeyframe_ ? isKeyframeKey(name)
                      : name == "keyframes" || name.starts_with("x_") || name == "$schema")
        continue;
      if (const Parameter* row = findParameter(name, fractal_)) {
        add(*row, entry);
      } else if (addInner(name, entry)) {
        continue;
      } else if (!isSection(name)) {
        faults_.add(entry.keyPlace, explainUnknown(entry, prefix));
      } else if (entry.isMap()) {
        open(entry, name + ".");
      } else if (const Parameter* standIn = entry.isScalar() ? standInFor(name) : nullptr) {
        add(*standIn, entry);
      } else if (!entry.isNull()) {
        faults_.attempt(name, [&] { refuse(entry, "a map of " + joined(keysUnder(name + "."))); });
      }
    }
  }

  std::vector<Setting> take() { return std::move(settings_); }

 private:
  static const Parameter* standInFor(const std::string& section) {
    const auto found = std::ranges::find_if(parameters(), [&](const Parameter* row) {
      return row->standsForSection && row->name.starts_with(section + ".");
    });
    return found == parameters().end() ? nullptr : *found;
  }

  /// Takes a dotted key that leads into the layers or the uniforms.
  bool addInner(const std::string& name, const YamlNode& entry) {
    for (const std::string_view map : {"color.layers.", "color.uniforms."}) {
      if (!name.starts_with(map)) continue;
      // As typed, since the case of a uniform matters.
      const std::string_view typed = trim(entry.key);
      const size_t length = std::min(typed.size(), name.size() - map.size());
      settings_.push_back({findParameter(map.substr(0, map.size() - 1), fractal_), &entry,
                           std::string(typed.substr(typed.size() - length))});
      return true;
    }
    return false;
  }

  void add(const Parameter& row, const YamlNode& entry) {
    if (inKeyframe_ && !row.isKeyable()) {
      const char* advice =
          row.type == Parameter::Type::Captions ? ", where each caption has a start and an end" : "";
      faults_.add(entry.keyPlace, fmt::format("{} cannot be keyed, as it is the same for the whole movie; "
                                              "set it at the top level{}",
                                              row.name, advice));
      return;
    }
    for (const Setting& earlier : settings_) {
      if (!overlap(*earlier.row, row) || !earlier.inner.empty()) continue;
      faults_.add(entry.keyPlace, earlier.row == &row
                                      ? fmt::format("duplicate key '{}'; keep one of them", row.name)
                                      : fmt::format("{} and {} both set the view; keep one of them",
                                                    earlier.row->name, row.name));
      return;
    }
    settings_.push_back({&row, &entry});
  }

  static bool overlap(const Parameter& a, const Parameter& b) {
    using enum Parameter::Type;
    const auto scales = [](const Parameter& row) {
      return row.type == Zoom || row.type == Radius || row.type == Bounds;
    };
    const auto centres = [](const Parameter& row) { return row.name == "center" || row.type == Bounds; };
    return &a == &b || (scales(a) && scales(b)) || (centres(a) && centres(b));
  }

  std::string explainUnknown(const YamlNode& entry, const std::string& prefix) const {
    const std::string key = plainKey(entry.key);
    if (!inKeyframe_ && isKeyframeKey(key)) return fmt::format("'{}' belongs in an item of 'keyframes'", key);
    std::vector<std::string> homes;
    for (const Parameter* row : parameters()) {
      if (row->name == key)
        return fmt::format("'{}' does not belong under '{}'; indent it less", key,
                           prefix.substr(0, prefix.size() - 1));
      if (row->name.ends_with("." + key)) homes.emplace_back(row->name);
    }
    if (!homes.empty())
      return fmt::format("unknown key '{}'; did you mean '{}'?", key, joined(homes, "' or '"));

    std::vector<std::string> known = keysUnder(prefix);
    if (prefix.empty() && !inKeyframe_) known.emplace_back("keyframes");
    if (prefix.empty() && inKeyframe_) {
      for (const Parameter& row : keyframeParameters()) known.emplace_back(row.name);
    }
    if (prefix.empty() && !closestWord(key, known)) {
      for (const Parameter* row : parameters()) {
        const std::string name(row->name), leaf = name.substr(name.rfind('.') + 1);
        if (key.size() > 4 && closestWord(key, {key.find('.') == std::string::npos ? leaf : name}))
          homes.push_back(name);
      }
      if (!homes.empty())
        return fmt::format("unknown key '{}'; did you mean '{}'?", excerpt(key),
                           closestWord(key, homes).value_or(homes.front()));
    }
    return unknownKeyMessage(entry, known);
  }

  bool inKeyframe_;
  Scope fractal_;
  Faults& faults_;
  std::vector<Setting> settings_;
};

bool holdsNull(const YamlNode& node) {
  return node.isNull() || std::ranges::any_of(node.children, holdsNull);
}

int lastLineOf(const YamlNode& node) {
  return node.children.empty() ? node.place.line : lastLineOf(node.children.back());
}

}  // namespace

std::vector<Setting> collectSettings(const YamlNode& map, bool inKeyframe, Scope fractal, Faults& faults) {
  Collector collector(inKeyframe, fractal, faults);
  collector.open(map, "");
  return collector.take();
}

bool attemptSetting(const Setting& setting, Faults& faults, const std::function<void()>& read) {
  const YamlNode& node = *setting.node;
  return faults.attempt(setting.row->name, [&] {
    try {
      read();
    } catch (const Fault&) {
      const int source = node.keyPlace.source;
      if (!holdsNull(node)) throw;
      const int lastLine = lastLineOf(node) + (node.isNull() ? 0 : 1);
      if (const auto fault = findUnquotedColor(faults.textOf(source), source, node.keyPlace.line, lastLine))
        throw Fault(*fault);
      throw;
    }
  });
}

}  // namespace mandelreel
