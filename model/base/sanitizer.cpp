// Before a throw, AddressSanitizer clears its marks on the frames that will be left. Past 64 MiB of them it
// gives up, and then reports faults that are none. This takes the place of GCC's hook, with no such limit.
#if defined(__SANITIZE_ADDRESS__) && !defined(__clang__)

#include <pthread.h>
#include <sanitizer/asan_interface.h>

#include <cstddef>
#include <span>

namespace {

std::span<const char> find_own_stack() {
  pthread_attr_t attributes;
  void* bottom = nullptr;
  std::size_t size = 0;
  pthread_getattr_np(pthread_self(), &attributes);
  pthread_attr_getstack(&attributes, &bottom, &size);
  pthread_attr_destroy(&attributes);
  return {static_cast<const char*>(bottom), size};
}

}  // namespace

extern "C" void __asan_handle_no_return() {
  thread_local const std::span<const char> stack = find_own_stack();
  const auto* here = static_cast<const char*>(__builtin_frame_address(0));
  const char* top = stack.data() + stack.size();
  // A signal's handler is on a stack of its own.
  if (stack.data() <= here && here < top) __asan_unpoison_memory_region(here, top - here);
}

#endif
