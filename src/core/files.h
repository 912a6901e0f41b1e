#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace mandelreel {

/// The bytes of a local file. Throws an InputError that names the path if it cannot be read or holds more
/// than `limit` bytes.
std::string readFile(const std::filesystem::path& path, size_t limit);

/// "stem.extension" if there is no such file, or else "stem-2.extension" and so on.
std::filesystem::path freeName(const std::string& stem, std::string_view extension);

/// Creates missing folders, and replaces `path` only once all of `bytes` are on the disk. Throws an Error
/// that names the path.
void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes);
/// The same for `pieces` in a row, but without waiting for the disk: for what is quick to make again.
void writeFileQuickly(const std::filesystem::path& path, std::initializer_list<std::string_view> pieces);

}  // namespace mandelreel
