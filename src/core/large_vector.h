#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace mandelreel {

/// Zeroed memory; in huge pages if there is much of it, since a page fault costs more than drawing the page.
void* allocateLarge(size_t bytes);
void freeLarge(void* memory, size_t bytes);

template <class T>
struct LargeAllocator {
  using value_type = T;

  LargeAllocator() = default;
  template <class Other>
  explicit LargeAllocator(const LargeAllocator<Other>& /*other*/) {}

  T* allocate(size_t count) { return static_cast<T*>(allocateLarge(count * sizeof(T))); }
  void deallocate(T* memory, size_t count) { freeLarge(memory, count * sizeof(T)); }
  /// Touches nothing, so that the threads that fill the pages are the ones that wait for them.
  template <class Value>
  void construct(Value* /*place*/) {}
  template <class Value, class... Arguments>
  void construct(Value* place, Arguments&&... arguments) {
    new (place) Value(std::forward<Arguments>(arguments)...);
  }

  friend bool operator==(const LargeAllocator&, const LargeAllocator&) = default;
};

/// For plain numbers by the million. Elements start as zero, except that those which `resize` brings back
/// after the vector has shrunk keep their old values.
template <class T>
using LargeVector = std::vector<T, LargeAllocator<T>>;

}  // namespace mandelreel
