#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "core/image.h"

namespace mandelreel {

/// Which part of a block of text lies at the given point: its left or top, its middle, or its right or
/// bottom.
enum class Align { Start, Middle, End };

struct TextStyle {
  double lineHeight = 16;  ///< pixels
  Align horizontal = Align::Start, vertical = Align::Start;
  Rgb color{1, 1, 1};
  double opacity = 1;
  bool shadow = true;   ///< a soft dark halo, which keeps text legible on any picture
  double maxWidth = 0;  ///< pixels; longer lines wrap, and a longer word shrinks the text. 0 is no limit
};

/// Draws UTF-8 text exactly as it is given; only a line feed has a meaning. Safe on any thread.
class TextPainter {
 public:
  /// Without a `font`, uses one of the system's. Throws an InputError that names the file and the cause.
  explicit TextPainter(const std::optional<std::filesystem::path>& font = std::nullopt);
  ~TextPainter();

  /// Text that leaves the picture is cut off.
  void draw(Image& picture, std::string_view text, double x, double y, const TextStyle& style) const;
  Size measure(std::string_view text, const TextStyle& style) const;
  /// The characters of `text` that neither the font nor the system's fonts have, once each.
  std::string missingCharacters(std::string_view text) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace mandelreel
