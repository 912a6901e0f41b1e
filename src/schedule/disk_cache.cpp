#include "schedule/disk_cache.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <fstream>
#include <random>
#include <vector>

#include "core/errors.h"
#include "core/files.h"
#include "schedule/durable_files.h"

namespace mandelreel {

namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr std::string_view kEntryEnding = ".reel", kPartEnding = ".reel-part",
                           kLimitFile = "limit.reel-setting";
constexpr size_t kChecksumLength = 16, kEntryNameLength = 2 * kChecksumLength;

/// Another build may round differently, so it has files of its own.
const std::string& buildStamp() {
  static const std::string stamp = [] {
    struct stat program = {};
    stat("/proc/self/exe", &program);
    return fmt::format("{} {} {}", MANDELREEL_VERSION, program.st_size, program.st_mtim.tv_sec);
  }();
  return stamp;
}

std::string entryNameOf(const std::string& key) {
  Checksum hash;
  const std::string first = hash.add(buildStamp()).add(key).toString();
  return first + hash.add(first).toString();
}

struct Entry {
  fs::path path;
  uint64_t size;
  fs::file_time_type used;
};

/// Those half written are among them, so that a killed process leaves nothing for good.
std::vector<Entry> entriesIn(const fs::path& folder) {
  std::vector<Entry> entries;
  std::error_code failed;
  for (fs::directory_iterator file(folder, failed), end; !failed && file != end; file.increment(failed)) {
    const std::string name = file->path().filename();
    if (name.find_first_not_of("0123456789abcdef") != kEntryNameLength ||
        !(name.ends_with(kEntryEnding) || name.ends_with(kPartEnding)))
      continue;
    std::error_code gone;
    const uint64_t size = file->file_size(gone);
    if (!gone) entries.push_back({file->path(), size, file->last_write_time(gone)});
  }
  return entries;
}

}  // namespace

std::optional<fs::path> DiskCache::usualFolder() {
  for (const auto& [variable, below] :
       {std::pair{"XDG_CACHE_HOME", "mandelreel"}, {"HOME", ".cache/mandelreel"}}) {
    const char* base = std::getenv(variable);  // NOLINT(concurrency-mt-unsafe): nothing sets it
    if (base != nullptr && base[0] == '/') return fs::path(base) / below;
  }
  return std::nullopt;
}

std::optional<std::string> DiskCache::load(const std::string& key) {
  const std::string name = entryNameOf(key);
  const fs::path path = folder_ / (name + std::string(kEntryEnding));
  std::error_code failed;
  const uint64_t size = fs::file_size(path, failed);
  if (failed || size < kChecksumLength) return std::nullopt;
  std::string checksum(kChecksumLength, 0), bytes(size - kChecksumLength, 0);
  std::ifstream file(path, std::ios::binary);
  if (!file.read(checksum.data(), kChecksumLength).read(bytes.data(), std::ssize(bytes)) ||
      Checksum().add(name).add(bytes).toString() != checksum)
    return std::nullopt;
  utimensat(AT_FDCWD, path.c_str(), nullptr, 0);
  return bytes;
}

void DiskCache::save(const std::string& key, std::string_view bytes) {
  {
    const std::lock_guard lock(mutex_);
    const uint64_t size = bytes.size() + kChecksumLength;
    if (size > allowance_ && std::chrono::steady_clock::now() >= nextLook_) {
      // A movie that outgrows the cache keeps its start there. If its end pushed that out, a second render
      // would find nothing.
      allowance_ = makeRoom(size, std::max(opened_ - 1s, fs::file_time_type::clock::now() - 6h));
      if (allowance_ == 0) nextLook_ = std::chrono::steady_clock::now() + 30s;
    }
    if (size > allowance_) return;
    allowance_ -= size;
  }
  const std::string name = entryNameOf(key);
  const fs::path part = folder_ / fmt::format("{}.{:08x}{}", name, std::random_device()(), kPartEnding);
  std::ofstream file(part, std::ios::binary);
  file << Checksum().add(name).add(bytes).toString() << bytes;
  file.close();
  std::error_code failed;
  if (file) fs::rename(part, folder_ / (name + std::string(kEntryEnding)), failed);
  if (!file || failed) fs::remove(part, failed);
}

uint64_t DiskCache::makeRoom(uint64_t wanted, fs::file_time_type spareFrom) const {
  // Others write here too, so each takes a small share at a time.
  constexpr uint64_t kShares = 16, kMostLeftFree = 5'000'000'000;
  std::error_code failed;
  fs::create_directories(folder_, failed);
  const fs::space_info disk = fs::space(folder_, failed);
  if (failed) return 0;
  std::vector<Entry> entries = entriesIn(folder_);
  uint64_t held = 0;
  for (const Entry& entry : entries) held += entry.size;
  const uint64_t leftFree = std::min<uint64_t>(kMostLeftFree, disk.capacity / 10);
  const uint64_t most =
      std::min<uint64_t>(limit(), std::max<uint64_t>(held + disk.available, leftFree) - leftFree);
  const uint64_t share = wanted == 0 || wanted > most ? 0 : std::max(wanted, most / kShares);

  std::ranges::sort(entries, {}, &Entry::used);
  for (const Entry& entry : entries) {
    if (held + share <= most || entry.used >= spareFrom) break;
    if (fs::remove(entry.path, failed) || !failed) held -= entry.size;
  }
  return held + wanted > most ? 0 : std::min(share, most - held);
}

DiskCache::Contents DiskCache::contents() const {
  Contents all;
  for (const Entry& entry : entriesIn(folder_)) all = {all.files + 1, all.bytes + entry.size};
  return all;
}

uint64_t DiskCache::limit() const {
  uint64_t bytes = 0;
  return std::ifstream(folder_ / kLimitFile) >> bytes ? bytes : kUsualLimit;
}

void DiskCache::setLimit(uint64_t bytes) {
  std::error_code failed;
  fs::create_directories(folder_, failed);
  writeFileAtomically(folder_ / kLimitFile, fmt::format("{}\n", bytes));
  const std::lock_guard lock(mutex_);
  allowance_ = makeRoom(0, fs::file_time_type::max());
}

void DiskCache::clear() const {
  for (const Entry& entry : entriesIn(folder_)) {
    std::error_code failed;
    fs::remove(entry.path, failed);
    if (failed)
      throw Error(fmt::format("{}: cannot remove the file: {}", entry.path.string(), failed.message()));
  }
}

}  // namespace mandelreel
