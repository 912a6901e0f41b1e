#include "core/large_vector.h"

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

namespace mandelreel {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;
constexpr size_t kSmallestLarge = kHugePage / 4;

size_t wholePages(size_t bytes) { return (bytes + kHugePage - 1) / kHugePage * kHugePage; }

}  // namespace

void* allocateLarge(size_t bytes) {
  if (bytes < kSmallestLarge) {
    void* memory = std::calloc(bytes + 1, 1);
    if (memory == nullptr) throw std::bad_alloc();
    return memory;
  }
  // A huge page must start on a multiple of its size, so ask for one more and give back both ends.
  bytes = wholePages(bytes);
  void* mapped = mmap(nullptr, bytes + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const size_t before = -reinterpret_cast<uintptr_t>(mapped) % kHugePage;
  char* memory = static_cast<char*>(mapped) + before;
  if (before > 0) munmap(mapped, before);
  munmap(memory + bytes, kHugePage - before);
  madvise(memory, bytes, MADV_HUGEPAGE);
  return memory;
}

void freeLarge(void* memory, size_t bytes) {
  if (bytes < kSmallestLarge) {
    std::free(memory);
  } else {
    munmap(memory, wholePages(bytes));
  }
}

}  // namespace mandelreel
