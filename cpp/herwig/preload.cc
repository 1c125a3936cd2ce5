// HwColorFullShower.so, which LD_PRELOAD puts into Herwig and into every program that Herwig starts.
//
// To be harmless in those, it needs only the C library, and runs nothing when it is loaded. The real library, with its
// C++ runtime and its ties to ThePEG, lies in it as plain data, and is loaded when Herwig first calls a method.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "replacements/Replaced_symbols.h"

#ifndef SYS_memfd_create
#define SYS_memfd_create (-1)
#endif

__asm__(
    ".pushsection .rodata\n"
    "colorfull_payload_start: .incbin \"" COLORFULLRS_PAYLOAD
    "\"\n"
    "colorfull_payload_end:\n"
    ".popsection");
// NOLINTNEXTLINE(modernize-avoid-c-arrays): the assembler knows their sizes.
extern "C" __attribute__((visibility("hidden"))) const char colorfull_payload_start[], colorfull_payload_end[];

namespace {

using Text = std::array<char, 4096>;

void* payload = nullptr;

/// Fills an open file with the payload, and loads it by `path`. If that fails, `failure` says why.
void load_through(int file, const char* path, Text& failure) {
  const char* rest = colorfull_payload_start;
  while (file >= 0 && rest != colorfull_payload_end) {
    const ssize_t written = write(file, rest, colorfull_payload_end - rest);
    if (written < 0 && errno != EINTR) break;
    rest += written > 0 ? written : 0;
  }
  const bool is_written = rest == colorfull_payload_end;
  if (is_written) payload = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (payload == nullptr)
    std::snprintf(failure.data(), failure.size(), "%s", is_written ? dlerror() : std::strerror(errno));
}

void load_payload() {
  Text path{}, in_memory{}, on_disk{};
  // The file stays open, so that its path can never come to mean another library.
  constexpr unsigned close_on_exec = 1;
  const int memory = static_cast<int>(syscall(SYS_memfd_create, "HwColorFullShower", close_on_exec));
  std::snprintf(path.data(), path.size(), "/proc/self/fd/%d", memory);
  load_through(memory, path.data(), in_memory);
  if (payload != nullptr) return;

  // Old kernels have no files in memory, and some containers have no /proc.
  const char* const folder = std::getenv("TMPDIR");
  std::snprintf(path.data(), path.size(), "%s/HwColorFullShower.XXXXXX", folder != nullptr ? folder : "/tmp");
  const int file = mkostemp(path.data(), O_CLOEXEC);
  load_through(file, path.data(), on_disk);
  if (file >= 0) unlink(path.data());
  if (payload != nullptr) return;
  std::fprintf(stderr,
               "ColorFullRs: HwColorFullShower.so cannot start.\n  from memory: %s\n  from %s: %s\n"
               "It was built for " COLORFULLRS_PRELOAD_FOR
               ". If a symbol or a version is missing, build it again with "
               "this Herwig's herwig-config, and a compiler no newer than Herwig's.\n",
               in_memory.data(), path.data(), on_disk.data());
  std::exit(EXIT_FAILURE);
}

void* method(void*& known, const char* symbol) {
  if (known != nullptr) return known;
  if (payload == nullptr) load_payload();
  return known = dlsym(payload, symbol);
}

/// Every object and every reference is passed as an address.
using Any = void*;

}  // namespace

/// It is returned as a std::complex<double> is.
struct Complex {
  double re, im;
};

// NOLINTBEGIN(bugprone-macro-parentheses)
#define FORWARD(symbol, Result, parameters, arguments)                                            \
  extern "C" Result forward_##symbol parameters __asm__(COLORFULLRS_##symbol);                    \
  Result forward_##symbol parameters {                                                            \
    static void* known = nullptr;                                                                 \
    return reinterpret_cast<Result(*) parameters>(method(known, COLORFULLRS_##symbol)) arguments; \
  }
// NOLINTEND(bugprone-macro-parentheses)

FORWARD(PREPARE, void, (Any self, Any a), (self, a))
FORWARD(FILL, void, (Any self, Any a, Any b, Any c), (self, a, b, c))
FORWARD(EVOLVE, void, (Any self, Any a, Any b, Any c, Any d, bool e, bool f), (self, a, b, c, d, e, f))
FORWARD(CORRECTION, double, (Any self, Any a, Any b), (self, a, b))
FORWARD(CONSERVATION, void, (Any self, Any a), (self, a))
FORWARD(SQUARE, double, (Any self, Any a, Any b), (self, a, b))
FORWARD(CORRELATOR, double, (Any self, Any a, Any b, Any c), (self, a, b, c))
FORWARD(INTERFERENCE, double, (Any self, Any a, Any b, Any c), (self, a, b, c))
FORWARD(PRODUCT, Complex, (Any self, Any a, Any b, Any c), (self, a, b, c))
FORWARD(CORRELATED_PRODUCT, Complex, (Any self, Any a, Any b, Any c, Any d), (self, a, b, c, d))
FORWARD(AMPLITUDES, void, (Any self, Any a), (self, a))

/// Herwig's destructors call this in any run. Until the payload is loaded, there is nothing to forget.
extern "C" void forward_clear(Any self) __asm__(COLORFULLRS_CLEAR);
void forward_clear(Any self) {
  static void* known = nullptr;
  if (payload != nullptr) reinterpret_cast<void (*)(Any)>(method(known, COLORFULLRS_CLEAR))(self);
}
