#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct XXH3_state_s;

// Files that survive a crash whole, or are known not to have. Failures are Errors that name the file.
namespace mandelreel {

/// XXH3, as 16 hexadecimal digits.
class Checksum {
 public:
  Checksum();
  Checksum& add(std::string_view bytes);
  std::string toString() const;

 private:
  struct Free {
    void operator()(XXH3_state_s* state) const;
  };
  std::unique_ptr<XXH3_state_s, Free> state_;
};

/// Nothing if there is no such file.
std::optional<std::string> checksumOfFile(const std::filesystem::path& path);

/// Waits until a file's bytes, or a folder's entries, are on the disk.
void syncToDisk(const std::filesystem::path& path);

/// A name in a folder that no other process has. The file is removed unless it is moved away.
class TemporaryPath {
 public:
  explicit TemporaryPath(const std::filesystem::path& folder);
  TemporaryPath(const TemporaryPath&) = delete;
  TemporaryPath& operator=(const TemporaryPath&) = delete;
  ~TemporaryPath();

  const std::filesystem::path& path() const { return path_; }
  void moveTo(const std::filesystem::path& target) const;

 private:
  std::filesystem::path path_;
};

/// Puts the bytes of `source`, which is on the disk, at `target` in one step, and keeps `source`.
void publish(const std::filesystem::path& source, const std::filesystem::path& target);

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

/// A file in the making, which gets its name, STEM.CHECKSUM.EXTENSION, only when it is whole.
class SealedFile {
 public:
  explicit SealedFile(const std::filesystem::path& folder);

  void write(std::string_view bytes);
  /// Unless `durably`, a power cut may still damage the file until syncToDisk; the checksum tells.
  std::filesystem::path seal(std::string_view stem, std::string_view extension, bool durably);

 private:
  TemporaryPath temporary_;
  std::unique_ptr<std::FILE, CloseFile> file_;
  Checksum checksum_;
};

/// An advisory lock, which ends with its process. Where the file system has no locks, it is always granted.
class FileLock {
 public:
  enum class Kind { Shared, Exclusive };

  /// Creates the file and its folders. Nothing if another process keeps the lock for a few seconds.
  static std::optional<FileLock> acquire(const std::filesystem::path& path, Kind kind);
  static bool isHeld(const std::filesystem::path& path);

 private:
  explicit FileLock(std::unique_ptr<std::FILE, CloseFile> file) : file_(std::move(file)) {}
  std::unique_ptr<std::FILE, CloseFile> file_;
};

}  // namespace mandelreel
