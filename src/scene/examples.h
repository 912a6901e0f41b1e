#pragma once

#include <span>
#include <string_view>

namespace mandelreel {

struct EmbeddedFile {
  std::string_view name, text;
};

/// The files of scenes/, by name. The build puts them into the program.
std::span<const EmbeddedFile> exampleScenes();

/// The same for src/scene/looks/. The first line of each is a comment that describes it.
std::span<const EmbeddedFile> builtInLooks();

}  // namespace mandelreel
