#pragma once

#include <string>

#include "color/look.h"

// What a user's shader may call, and the GLSL that we put round it.

namespace mandelreel {

/// The texture units that the functions read.
enum ShaderTexture { kCountTexture, kChannelTexture, kTableTexture, kShaderTextures };

/// The table texture's rows: a trip round the palette, and then the counts at evenly spaced ranks.
constexpr int kTableWidth = 256, kPaletteRows = 16;

/// Marks what the functions that `text` names read.
void noteShaderNeeds(std::string_view text, LookNeeds& needs);

/// Whether `word` stands in `text` as a name, outside its comments.
bool shaderNames(std::string_view text, std::string_view word);

/// How many numbers the uniform `name`, or each item of that array, takes. 0 if `text` does not declare it.
size_t uniformWidth(std::string_view text, std::string_view name);

/// A whole fragment shader, in which the lines of `text` keep their numbers.
std::string fragmentShaderOf(std::string_view text);

}  // namespace mandelreel
