#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "scene/faults.h"

// What must be done to YAML as text, before yaml-cpp sees it or after it gives up.
namespace mandelreel {

/// Throws a Fault for text that is past a limit by its punctuation alone, or is not text. yaml-cpp would take
/// seconds and gigabytes to find that out.
void screenYaml(std::string_view text, int source);

/// With plain spaces for the no-break ones that indent a line or follow punctuation, as web pages paste them.
std::string withPlainLayout(std::string_view text);

/// The first colour whose '#' starts a comment where a value should be, from line `firstLine` to `lastLine`.
std::optional<Fault> findUnquotedColor(std::string_view text, int source, int firstLine, int lastLine);

/// The likely cause of a syntax error, in the words of someone who typed it.
Fault explainSyntaxError(std::string_view text, Place place, const std::string& parserMessage);

}  // namespace mandelreel
