#include "core/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <system_error>

#include "core/errors.h"

namespace mandelreel {
namespace {

namespace fs = std::filesystem;
using Pieces = std::initializer_list<std::string_view>;

class Descriptor {
 public:
  Descriptor(const fs::path& path, int flags) : number_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (isOpen()) close(number_);
  }

  bool isOpen() const { return number_ >= 0; }
  int get() const { return number_; }

 private:
  int number_;
};

std::string lastFailure() { return std::generic_category().message(errno); }

bool writeAll(const Descriptor& file, Pieces pieces) {
  for (std::string_view bytes : pieces) {
    while (!bytes.empty()) {
      const ssize_t count = write(file.get(), bytes.data(), bytes.size());
      if (count < 0 && errno != EINTR) return false;
      if (count > 0) bytes.remove_prefix(static_cast<size_t>(count));
    }
  }
  return true;
}

void replaceFile(const fs::path& path, Pieces pieces, bool durably) {
  const auto failure = [&](const std::string& cause) {
    return Error(fmt::format("{}: cannot write the file: {}", path.string(), cause));
  };
  std::error_code status;

  // Renaming over a device or a pipe would replace it.
  if (fs::is_other(fs::status(path, status))) {
    const Descriptor stream(path, O_WRONLY);
    if (!stream.isOpen() || !writeAll(stream, pieces)) throw failure(lastFailure());
    return;
  }

  const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
  fs::create_directories(folder, status);
  if (status) throw failure(status.message());

  // Machines that share a folder may share process numbers too, so a taken name is skipped.
  static std::atomic<unsigned> serial;
  for (;;) {
    const fs::path temporary = folder / fmt::format(".mandelreel-{}-{}.tmp", getpid(), serial++);
    const Descriptor file(temporary, O_WRONLY | O_CREAT | O_EXCL);
    if (!file.isOpen() && errno == EEXIST) continue;
    if (!file.isOpen()) throw failure(lastFailure());
    if (writeAll(file, pieces) && (!durably || fsync(file.get()) == 0) &&
        rename(temporary.c_str(), path.c_str()) == 0)
      break;
    const std::string cause = lastFailure();
    unlink(temporary.c_str());
    throw failure(cause);
  }
  if (!durably) return;
  // Some file systems cannot sync a folder; the file itself is whole either way.
  if (const Descriptor entries(folder, O_RDONLY | O_DIRECTORY); entries.isOpen()) fsync(entries.get());
}

}  // namespace

std::string readFile(const fs::path& path, size_t limit) {
  const auto failure = [&](const std::string& cause) {
    return InputError(fmt::format("{}: cannot read the file: {}", path.string(), cause));
  };
  const Descriptor file(path, O_RDONLY);
  if (!file.isOpen()) throw failure(lastFailure());

  // Pipes have no size, so the limit is checked on what arrives.
  constexpr size_t kBlock = 1 << 16;
  std::string bytes;
  for (;;) {
    const size_t used = bytes.size();
    bytes.resize(used + kBlock);
    const ssize_t count = read(file.get(), bytes.data() + used, kBlock);
    if (count < 0 && errno != EINTR) throw failure(lastFailure());
    bytes.resize(used + (count > 0 ? static_cast<size_t>(count) : 0));
    if (count == 0) return bytes;
    if (bytes.size() > limit) {
      throw failure(limit >= (1 << 20) ? fmt::format("it is larger than the limit of {} MiB", limit >> 20)
                                       : fmt::format("it is larger than the limit of {} bytes", limit));
    }
  }
}

std::filesystem::path freeName(const std::string& stem, std::string_view extension) {
  for (int number = 1;; ++number) {
    std::filesystem::path path =
        fmt::format("{}{}{}", stem, number == 1 ? "" : fmt::format("-{}", number), extension);
    if (!std::filesystem::exists(std::filesystem::symlink_status(path))) return path;
  }
}

void writeFileAtomically(const fs::path& path, std::string_view bytes) { replaceFile(path, {bytes}, true); }

void writeFileQuickly(const fs::path& path, Pieces pieces) { replaceFile(path, pieces, false); }

}  // namespace mandelreel
