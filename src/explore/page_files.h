#pragma once

#include <span>
#include <string_view>

namespace mandelreel::explore {

struct PageFile {
  std::string_view name, text;
};

/// The files of page/, built into the program.
std::span<const PageFile> pageFiles();

}  // namespace mandelreel::explore
