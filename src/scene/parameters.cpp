#include "scene/parameters.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "scene/spellings.h"

namespace mandelreel {

std::string Parameter::Range::describe() const {
  return aboveLeast ? fmt::format("above {}, at most {}", shortNumber(least), shortNumber(most))
                    : fmt::format("from {} to {}", shortNumber(least), shortNumber(most));
}

std::vector<std::string> Parameter::choiceList() const {
  const std::vector<std::string_view> words = split(choices, '|');
  return {words.begin(), words.end()};
}

const std::vector<const Parameter*>& parameters() {
  static const std::vector<const Parameter*> all = [] {
    std::vector<const Parameter*> rows;
    for (const auto table : {pictureParameters(), solidShapeParameters(), cameraParameters(),
                             solidLookParameters(), videoParameters()}) {
      for (const Parameter& row : table) rows.push_back(&row);
    }
    return rows;
  }();
  return all;
}

const Parameter* findParameter(std::string_view name, Scope fractal) {
  const Scope family = (fractal & kPlanes) != 0 ? kPlanes : kSolids;
  const Parameter* nearest = nullptr;
  for (const Parameter* row : parameters()) {
    if (row->name != name) continue;
    if ((row->scope & fractal) != 0) return row;
    if (nearest == nullptr || (row->scope & family) != 0) nearest = row;
  }
  return nearest;
}

bool isSection(std::string_view name) {
  return std::ranges::any_of(parameters(), [&](const Parameter* row) {
    return row->name.size() > name.size() && row->name.starts_with(name) && row->name[name.size()] == '.';
  });
}

}  // namespace mandelreel
