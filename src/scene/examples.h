#pragma once

#include <span>
#include <string_view>

namespace mandelreel {

struct ExampleScene {
  std::string_view name, text;
};

/// The files of scenes/, by name. The build puts them into the program.
std::span<const ExampleScene> exampleScenes();

}  // namespace mandelreel
