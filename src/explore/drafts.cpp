#include "explore/drafts.h"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <nlohmann/json.hpp>

#include "core/files.h"
#include "scene/limits.h"

namespace mandelreel::explore {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Draft, tab, text, baseText, time, changes, typing, written)

namespace {

namespace fs = std::filesystem;

/// FNV-1a, which unlike std::hash is the same in every build.
std::string digestOf(std::string_view text) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const unsigned char c : text) hash = (hash ^ c) * 0x100000001b3;
  return fmt::format("{:016x}", hash);
}

std::string draftPrefix(const fs::path& scene) {
  return digestOf(fs::weakly_canonical(fs::absolute(scene)).string()) + "-";
}
std::string draftName(const fs::path& scene, const std::string& tab) {
  return draftPrefix(scene) + digestOf(tab) + ".json";
}

}  // namespace

std::optional<fs::path> Drafts::usualFolder() {
  const char* state = std::getenv("XDG_STATE_HOME");
  if (state != nullptr && *state == '/') return fs::path(state) / "mandelreel/drafts";
  const char* home = std::getenv("HOME");
  if (home != nullptr && *home == '/') return fs::path(home) / ".local/state/mandelreel/drafts";
  return std::nullopt;
}

void Drafts::keep(const fs::path& scene, const Draft& draft) const {
  if (!folder_) throw Error("there is no home folder for drafts; set XDG_STATE_HOME");
  std::error_code reportedBelow;
  if (fs::create_directories(*folder_, reportedBelow))
    fs::permissions(*folder_, fs::perms::owner_all, reportedBelow);
  nlohmann::json fields = draft;
  fields["written"] = std::time(nullptr);
  writeFileAtomically(*folder_ / draftName(scene, draft.tab), fields.dump());
}

void Drafts::discard(const fs::path& scene, const std::string& tab) const {
  std::error_code ignored;
  if (folder_) fs::remove(*folder_ / draftName(scene, tab), ignored);
}

std::vector<Draft> Drafts::of(const fs::path& scene) const {
  std::vector<Draft> drafts;
  if (!folder_) return drafts;
  const std::string prefix = draftPrefix(scene);
  std::error_code ignored;
  for (const fs::directory_entry& file : fs::directory_iterator(*folder_, ignored)) {
    if (!file.path().filename().string().starts_with(prefix) || file.path().extension() != ".json") continue;
    try {
      drafts.push_back(nlohmann::json::parse(readFile(file.path(), 8 * limits::kFileBytes)).get<Draft>());
    } catch (const std::exception&) {
      continue;
    }
  }
  std::ranges::sort(drafts, std::greater(), &Draft::written);
  return drafts;
}

}  // namespace mandelreel::explore
