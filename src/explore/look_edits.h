#pragma once

#include "explore/revision.h"

// Edits of any parameter, and of a scene's look. Each returns a new revision, or throws an InputError.
namespace mandelreel::explore {

/// Sets a parameter for the whole movie, or at `time` if it has keys. A formula takes the place of its keys.
/// `value` is a word, or a list or a map in YAML; empty brings back the default.
Revision setValue(const Revision& scene, const std::string& name, const std::string& value, double time);
/// Keys a parameter at `time` with the value that it has there, or removes its key there.
Revision toggleKey(const Revision& scene, const std::string& name, double time);

/// The YAML with this look in place of the scene's colours. Their cycling and fading stay.
YamlNode dressedIn(const Revision& scene, const std::string& look);

/// On top. A scene without layers first gets one that stands for its mode.
Revision addLayer(const Revision& scene, const std::string& source);
Revision removeLayer(const Revision& scene, const std::string& name);
/// To this place from the bottom. A look's layers have a fixed order, so the look is written out first.
Revision moveLayer(const Revision& scene, const std::string& name, size_t place);

/// `after` with offsets that give it, at `at`, the colours that `before` had at `from`, if its shading curve
/// lies `trips` behind.
Revision keepColors(const Revision& before, double from, const Revision& after, double at, double trips);

/// As setValue takes it.
std::string valueText(const Revision& scene, const std::string& name, double time);
/// The one that shows most at `time`; null for a layer that has none of its own.
const PaletteSource* paletteAt(const Revision& scene, const std::string& name, double time);
/// "#rrggbb"
std::string hexOf(Rgb color);

}  // namespace mandelreel::explore
