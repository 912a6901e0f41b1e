#pragma once

#include "timeline/channels.h"

namespace mandelreel {

/// Copies a parameter's value at one time into a field of any fitting type.
class Wire {
 public:
  Wire(const Channels& channels, double time) : channels_(channels), time_(time) {}

  template <class Field>
  void operator()(std::string_view name, Field& field) const {
    assign(channels_.at(name).at(time_), field);
  }
  /// Whether the parameter applies to the scene's fractal.
  bool has(std::string_view name) const { return channels_.contains(name); }

  /// Nothing for a layer that has none of its own at this time.
  std::optional<PaletteFade> palette(std::string_view name) const {
    const Channel& channel = channels_.at(name);
    const auto [key, offset] = channel.curve().at(time_);
    const double share = offset.parts[0].toDouble();
    const size_t from = share < 0 && key > 0 ? key - 1 : key,
                 to = share > 0 ? std::min(key + 1, channel.curve().legs().size()) : key;
    if (channel.track().keys[from].value.unset) return std::nullopt;
    PaletteFade color;
    assign(channel.track().keys[from].value, color.palette);
    assign(channel.track().keys[to].value, color.nextPalette);
    color.paletteMix = from == to ? 0 : std::clamp(share < 0 ? 1 + share : share, 0.0, 1.0);
    return color;
  }

 private:
  static void assign(const Value& value, Vec3& field) {
    field = {value.numbers[0], value.numbers[1], value.numbers[2]};
  }
  static void assign(const Value& value, Rgb& field) { field = value.color(); }
  static void assign(const Value& value, DecimalComplex& field) { field = value.point; }
  template <class Field>
  static void assign(const Value& value, std::optional<Field>& field) {
    field.reset();
    if (!value.unset) assign(value, field.emplace());
  }
  /// Numbers, flags and enums.
  template <class Field>
  static void assign(const Value& value, Field& field) {
    if constexpr (std::is_floating_point_v<Field>) {
      field = static_cast<Field>(value.number());
    } else {
      field = static_cast<Field>(std::llround(value.number()));
    }
  }

  const Channels& channels_;
  double time_;
};

SolidSettings wireSolid(const Wire& wire, const Fractal& fractal);

}  // namespace mandelreel
