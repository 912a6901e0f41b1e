#include "core/large_vector.h"

#include <sys/mman.h>

#include <array>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <new>
#include <utility>

namespace mandelreel {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;
constexpr size_t kSmallestLarge = kHugePage / 4;

size_t wholePages(size_t bytes) { return (bytes + kHugePage - 1) / kHugePage * kHugePage; }

/// Every frame frees a picture and asks for the next. Clearing the same memory is cheaper than mapping more.
constexpr size_t kLargestSpare = size_t{32} << 20;
struct Block {
  void* memory = nullptr;
  size_t bytes = 0;
};
std::mutex spareMutex;
std::array<Block, 4> spares;  // the last freed first

void* takeSpare(size_t bytes) {
  const std::lock_guard lock(spareMutex);
  for (Block& spare : spares) {
    if (spare.bytes == bytes) return std::exchange(spare, {}).memory;
  }
  return nullptr;
}

/// Returns the block that has to make room, if any.
Block keepSpare(Block block) {
  const std::lock_guard lock(spareMutex);
  for (Block& spare : spares) {
    if (block.memory != nullptr) std::swap(spare, block);
  }
  return block;
}

}  // namespace

void* allocateLarge(size_t bytes) {
  if (bytes < kSmallestLarge) {
    void* memory = std::calloc(bytes + 1, 1);
    if (memory == nullptr) throw std::bad_alloc();
    return memory;
  }
  if (void* spare = takeSpare(wholePages(bytes))) return std::memset(spare, 0, bytes);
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
    return;
  }
  Block block{memory, wholePages(bytes)};
  if (block.bytes <= kLargestSpare) block = keepSpare(block);
  if (block.memory != nullptr) munmap(block.memory, block.bytes);
}

}  // namespace mandelreel
