#include "explore/http.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <filesystem>

#include "core/errors.h"

namespace mandelreel::explore {

std::unique_ptr<HttpServer> makeHttpServer() {
  namespace fs = std::filesystem;
  constexpr const char* kName = "mandelreel-http.so";
  const fs::path home = fs::read_symlink("/proc/self/exe").parent_path();
  const fs::path installed = (home / MANDELREEL_WAY_TO_MODULE / kName).lexically_normal();
  const fs::path path = fs::exists(home / kName) ? home / kName : installed;

  void* module = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* entry = module == nullptr ? nullptr : dlsym(module, "mandelreelNewHttpServer");
  if (entry == nullptr) {
    throw Error(
        fmt::format("cannot load the explorer's server: {}\nInstall Mandelreel whole, or keep {} beside "
                    "the program",
                    dlerror(), kName));
  }
  return std::unique_ptr<HttpServer>(reinterpret_cast<decltype(&mandelreelNewHttpServer)>(entry)());
}

}  // namespace mandelreel::explore
