#include "schedule/durable_files.h"

#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <random>
#include <thread>

#include "core/errors.h"
#include "schedule/stopwatch.h"

namespace mandelreel {
namespace {

namespace fs = std::filesystem;
using File = std::unique_ptr<std::FILE, CloseFile>;

[[noreturn]] void fail(const fs::path& path, std::string_view verb, int code = errno) {
  throw Error(
      fmt::format("{}: cannot {} the file: {}", path.string(), verb, std::generic_category().message(code)));
}

/// Whether `path` still names the open file.
bool isSameFile(const File& file, const fs::path& path) {
  struct stat open = {}, named = {};
  return fstat(fileno(file.get()), &open) == 0 && stat(path.c_str(), &named) == 0 &&
         open.st_ino == named.st_ino;
}

bool isRefused(const File& file, int operation) {
  return flock(fileno(file.get()), operation | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

}  // namespace

void Checksum::Free::operator()(XXH3_state_s* state) const { XXH3_freeState(state); }

Checksum::Checksum() : state_(XXH3_createState()) {
  if (!state_) throw std::bad_alloc();
  XXH3_64bits_reset(state_.get());
}

Checksum& Checksum::add(std::string_view bytes) {
  XXH3_64bits_update(state_.get(), bytes.data(), bytes.size());
  return *this;
}

std::string Checksum::toString() const { return fmt::format("{:016x}", XXH3_64bits_digest(state_.get())); }

std::optional<std::string> checksumOfFile(const fs::path& path) {
  const File file(std::fopen(path.c_str(), "rbe"));
  if (!file && errno == ENOENT) return std::nullopt;
  if (!file) fail(path, "read");
  Checksum checksum;
  std::string block(size_t{1} << 16, '\0');
  while (const size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    checksum.add({block.data(), count});
  }
  if (std::ferror(file.get()) != 0) fail(path, "read");
  return checksum.toString();
}

void syncToDisk(const fs::path& path) {
  const File file(std::fopen(path.c_str(), "rbe"));
  // Some file systems cannot sync a folder, and say so with EINVAL.
  if (file && fsync(fileno(file.get())) != 0 && errno != EINVAL) fail(path, "write");
}

TemporaryPath::TemporaryPath(const fs::path& folder) {
  std::random_device random;
  path_ = folder / fmt::format(".mandelreel-{:08x}{:08x}.tmp", random(), random());
}

TemporaryPath::~TemporaryPath() { unlink(path_.c_str()); }

void TemporaryPath::moveTo(const fs::path& target) const {
  if (rename(path_.c_str(), target.c_str()) != 0) fail(target, "write");
}

void publish(const fs::path& source, const fs::path& target) {
  const TemporaryPath beside(target.parent_path());
  if (link(source.c_str(), beside.path().c_str()) != 0) {  // another file system, or one without links
    std::error_code status;
    if (!fs::copy_file(source, beside.path(), status)) fail(target, "write", status.value());
    syncToDisk(beside.path());
  }
  beside.moveTo(target);
}

SealedFile::SealedFile(const fs::path& folder)
    : temporary_(folder), file_(std::fopen(temporary_.path().c_str(), "wbxe")) {
  if (!file_) fail(temporary_.path(), "write");
}

void SealedFile::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size())
    fail(temporary_.path(), "write");
  checksum_.add(bytes);
}

fs::path SealedFile::seal(std::string_view stem, std::string_view extension, bool durably) {
  const fs::path folder = temporary_.path().parent_path();
  fs::path path = folder / fmt::format("{}.{}{}", stem, checksum_.toString(), extension);
  if (std::fflush(file_.get()) != 0 || (durably && fsync(fileno(file_.get())) != 0) ||
      std::fclose(file_.release()) != 0) {
    fail(path, "write");
  }
  temporary_.moveTo(path);
  if (durably) syncToDisk(folder);
  return path;
}

std::optional<FileLock> FileLock::acquire(const fs::path& path, Kind kind) {
  constexpr double kPatience = 2;  // seconds: a killed process takes a moment to let go
  for (const Stopwatch waited;; std::this_thread::sleep_for(std::chrono::milliseconds(20))) {
    // A render that has just finished may be removing the file and its folders.
    std::error_code status;
    fs::create_directories(path.parent_path(), status);
    File file(std::fopen(path.c_str(), "a+e"));
    const bool isLate = waited.seconds() > kPatience;
    if (!file && (errno != ENOENT || isLate)) fail(path, "write", status ? status.value() : errno);
    if (file && !isRefused(file, kind == Kind::Shared ? LOCK_SH : LOCK_EX) && isSameFile(file, path)) {
      return FileLock(std::move(file));
    }
    if (isLate) return std::nullopt;
  }
}

bool FileLock::isHeld(const fs::path& path) {
  const File file(std::fopen(path.c_str(), "re"));
  return file && isRefused(file, LOCK_SH);
}

}  // namespace mandelreel
