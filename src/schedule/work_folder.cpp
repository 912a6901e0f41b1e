#include "schedule/work_folder.h"

#include <fmt/core.h>
#include <fnmatch.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

#include "core/errors.h"
#include "core/files.h"
#include "core/text.h"
#include "schedule/corrections.h"

namespace mandelreel {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

constexpr int kFormat = 1;
constexpr const char* kManifest = "manifest.json";
constexpr const char* kTemporaries = ".mandelreel-*.tmp";

// Patterns are extended shell patterns, in which +(x) is one or more of x.
std::string sealed(std::string_view stem, std::string_view extension) {
  return fmt::format("{}.+([0-9a-f]){}", stem, extension);
}
std::string_view extensionOf(WorkFolder::Kind kind) {
  return kind == WorkFolder::Kind::Finished ? ".segment" : ".frame";
}
std::string piecePattern(WorkFolder::Kind kind) { return sealed("+([0-9])-+([0-9])", extensionOf(kind)); }
std::string blobPattern(std::string_view stem = "+([0-9a-f])") { return sealed(stem, ".orbit"); }
std::string checksumInName(const fs::path& path) { return path.stem().extension().string().substr(1); }

fs::path rootOf(const fs::path& output) { return fs::path(output) += ".work"; }

Json readJson(const fs::path& path) { return Json::parse(std::ifstream(path), nullptr, false); }
std::string textOf(const Json& json) {
  return json.dump(1, ' ', false, Json::error_handler_t::replace) + "\n";
}

/// The first release wrote none.
int editionIn(const Json& manifest) {
  const auto edition = manifest.find("edition");
  return edition != manifest.end() && edition->is_number_integer() ? edition->get<int>() : 1;
}

/// Empty unless the file holds rising cuts from one end of `frames` to the other.
std::vector<FrameRange> readDivision(const fs::path& path, FrameRange frames) {
  const Json cuts = readJson(path);
  if (!cuts.is_array() || cuts.empty() || cuts.front() != frames.first || cuts.back() != frames.end)
    return {};
  std::vector<FrameRange> parts;
  for (size_t i = 1; i < cuts.size(); ++i) {
    if (!cuts[i].is_number_integer() || cuts[i] <= cuts[i - 1]) return {};
    parts.push_back({cuts[i - 1], cuts[i]});
  }
  return parts;
}

}  // namespace

std::vector<FrameRange> rangesOf(const std::vector<Piece>& pieces) {
  std::vector<FrameRange> ranges(pieces.size());
  std::ranges::transform(pieces, ranges.begin(), &Piece::frames);
  return ranges;
}

WorkFolder::WorkFolder(const fs::path& output, const std::string& fingerprint)
    : path_(rootOf(output) / fingerprint) {}

std::vector<WorkFolder> WorkFolder::allOf(const fs::path& output) {
  std::vector<WorkFolder> folders;
  for (const fs::path& path : WorkFolder(rootOf(output)).files("+([0-9a-f])"))
    folders.push_back(WorkFolder(path));
  return folders;
}

std::vector<fs::path> WorkFolder::files(const std::string& pattern) const {
  std::vector<fs::path> found;
  std::error_code status;
  for (fs::directory_iterator entry(path_, status); entry != fs::directory_iterator();
       entry.increment(status)) {
    if (fnmatch(pattern.c_str(), entry->path().filename().c_str(), FNM_EXTMATCH) == 0)
      found.push_back(*entry);
  }
  std::ranges::sort(found);
  return found;
}

void WorkFolder::removeFiles(const std::string& pattern) const {
  for (const fs::path& file : files(pattern)) unlink(file.c_str());
}

std::optional<Manifest> WorkFolder::manifest() const {
  const Json json = readJson(path_ / kManifest);
  try {
    if (const int format = json.at("format"); format > kFormat) {
      throw Error(fmt::format("{} has format {}, from a newer Mandelreel; this one knows format {}",
                              path_.string(), format, kFormat));
    }
    return Manifest{
        json.at("scene"), json.at("set"), json.at("draft"), {json.at("first_frame"), json.at("end_frame")}};
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

int WorkFolder::edition() const { return holdsFrames() ? editionIn(readJson(path_ / kManifest)) : kEdition; }

void WorkFolder::create(const Manifest& manifest) const {
  const int edition = this->edition();
  if (this->manifest() && editionIn(readJson(path_ / kManifest)) == edition) return;
  writeFileAtomically(path_ / kManifest, textOf({{"format", kFormat},
                                                 {"edition", edition},
                                                 {"fingerprint", path_.filename().string()},
                                                 {"program", "mandelreel " MANDELREEL_VERSION},
                                                 {"scene", manifest.scene},
                                                 {"set", manifest.overrides},
                                                 {"draft", manifest.draft},
                                                 {"first_frame", manifest.frames.first},
                                                 {"end_frame", manifest.frames.end}}));
  syncToDisk(path_.parent_path());
  syncToDisk(path_.parent_path() / "..");
}

fs::path WorkFolder::lockOf(std::optional<Part> part) const {
  return path_ / (part ? fmt::format("part-{}-of-{}.lock", part->number, part->count) : "lock");
}

void WorkFolder::claim(const Manifest& manifest, std::optional<Part> part) {
  const auto lock = [&](const fs::path& path, FileLock::Kind kind) {
    std::optional<FileLock> granted = FileLock::acquire(path, kind);
    if (!granted) {
      throw Error(fmt::format("another process is rendering the same frames into {}; wait for it, or stop it",
                              path_.string()));
    }
    locks_.push_back(std::move(*granted));
  };
  locks_.clear();
  lock(lockOf(std::nullopt), part ? FileLock::Kind::Shared : FileLock::Kind::Exclusive);
  if (part) lock(lockOf(part), FileLock::Kind::Exclusive);
  create(manifest);
  if (!part) removeFiles(kTemporaries);
}

bool WorkFolder::isClaimed(std::optional<Part> part) const { return FileLock::isHeld(lockOf(part)); }

std::vector<Piece> WorkFolder::pieces(Kind kind) const {
  std::vector<Piece> found;
  for (fs::path& path : files(piecePattern(kind))) {
    const std::string stem = path.stem().stem().string();
    const auto ends = split(stem, '-');
    const FrameRange frames{readInteger(ends[0]).value_or(0), readInteger(ends[1]).value_or(0)};
    if (frames.count() > 0) found.push_back({frames, std::move(path)});
  }
  std::ranges::stable_sort(found, {}, [](const Piece& piece) { return piece.frames.first; });
  return found;
}

fs::path WorkFolder::add(SealedFile& file, Kind kind, FrameRange frames, bool durably) const {
  return file.seal(fmt::format("{:07}-{:07}", frames.first, frames.end), extensionOf(kind), durably);
}

bool WorkFolder::verify(const Piece& piece) {
  if (checksumOfFile(piece.path) == checksumInName(piece.path)) return true;
  unlink(piece.path.c_str());
  return false;
}

std::optional<std::string> WorkFolder::read(const fs::path& sealed) {
  try {
    std::string bytes = readFile(sealed, std::numeric_limits<size_t>::max());
    if (Checksum().add(bytes).toString() == checksumInName(sealed)) return bytes;
    return std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::vector<FrameRange> WorkFolder::undrawn(FrameRange frames) const {
  std::vector<FrameRange> drawn = rangesOf(pieces(Kind::Finished));
  for (const Piece& piece : pieces(Kind::Waiting)) drawn.push_back(piece.frames);
  std::ranges::sort(drawn, {}, &FrameRange::first);
  return gapsIn(frames, drawn);
}

std::vector<FrameRange> WorkFolder::parts(FrameRange frames, int64_t count,
                                          const std::function<std::vector<FrameRange>()>& divide) const {
  const fs::path path = path_ / fmt::format("parts-{}.json", count);
  if (auto recorded = readDivision(path, frames); std::ssize(recorded) == count) return recorded;
  std::vector<FrameRange> parts = divide();
  Json cuts = Json::array({frames.first});
  for (const FrameRange part : parts) cuts.push_back(part.end);

  // A link fails if the name is taken, so of several machines the first one decides.
  const TemporaryPath mine(path_);
  writeFileAtomically(mine.path(), textOf(cuts));
  if (link(mine.path().c_str(), path.c_str()) != 0) {
    if (auto recorded = readDivision(path, frames); std::ssize(recorded) == count) return recorded;
    mine.moveTo(path);
  }
  return parts;
}

std::vector<std::vector<FrameRange>> WorkFolder::divisions(FrameRange frames) const {
  std::vector<std::vector<FrameRange>> found;
  for (const fs::path& path : files("parts-+([0-9]).json")) {
    if (auto parts = readDivision(path, frames); !parts.empty()) found.push_back(std::move(parts));
  }
  return found;
}

std::optional<std::string> WorkFolder::load(const std::string& key) {
  for (const fs::path& path : files(blobPattern(Checksum().add(key).toString()))) {
    if (auto bytes = read(path)) return bytes;
  }
  return std::nullopt;
}

void WorkFolder::save(const std::string& key, std::string_view bytes) {
  const std::string stem = Checksum().add(key).toString();
  const std::vector<fs::path> earlier = files(blobPattern(stem));
  SealedFile file(path_);
  file.write(bytes);
  const fs::path saved = file.seal(stem, ".orbit", true);
  for (const fs::path& path : earlier) {
    if (path != saved) unlink(path.c_str());
  }
}

bool WorkFolder::holdsFrames() const {
  return !pieces(Kind::Finished).empty() || !pieces(Kind::Waiting).empty();
}

bool WorkFolder::holdsWork() const { return holdsFrames() || !files(blobPattern()).empty(); }

void WorkFolder::remove() {
  for (const std::string& pattern :
       {piecePattern(Kind::Finished), piecePattern(Kind::Waiting), blobPattern()}) {
    removeFiles(pattern);
  }
  for (const char* pattern : {kTemporaries, "parts-+([0-9]).json", "part-+([0-9])-of-+([0-9]).@(lock|log)",
                              "join.log", kManifest, "lock"}) {
    removeFiles(pattern);
  }
  locks_.clear();  // NFS keeps an open file in its folder
  rmdir(path_.c_str());
  rmdir(path_.parent_path().c_str());
}

}  // namespace mandelreel
