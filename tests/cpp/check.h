// Just enough of a test framework to need none: TEST, CHECK, CHECK_EQUAL, CHECK_CLOSE and CHECK_THROWS.
#ifndef COLORFULLRS_TESTS_CHECK_H
#define COLORFULLRS_TESTS_CHECK_H

#include "ColorFull/Core/Orthogonal_basis.h"
#include "ColorFull/Core/Trace_basis.h"
#include "ColorFull/Core/Tree_level_gluon_basis.h"

using namespace ColorFull;

bool add_test(const char* name, void (*test)()) noexcept;
void record(bool holds, const std::string& what, const char* file, int line);

#define TEST(name)                                           \
  static void name();                                        \
  static const bool name##_is_added = add_test(#name, name); \
  static void name()

#define CHECK(condition) record(condition, #condition, __FILE__, __LINE__)
#define CHECK_EQUAL(found, expected) check_text(text(found), text(expected), #found, __FILE__, __LINE__)
#define CHECK_CLOSE(found, expected) check_close(found, expected, #found, __FILE__, __LINE__)
/// The statement must throw a ColorFull::Error whose message contains `words`.
#define CHECK_THROWS(statement, words) check_throws<Error>([&] { statement; }, words, #statement, __FILE__, __LINE__)
#define CHECK_OUT_OF_RANGE(statement) \
  check_throws<std::out_of_range>([&] { statement; }, "", #statement, __FILE__, __LINE__)

template <class T> std::string text(const T& value) {
  std::ostringstream out;
  out << value;
  return out.str();
}

inline void check_text(const std::string& found, const std::string& expected, const std::string& what, const char* file,
                       int line) {
  record(found == expected, what + " is " + found + ", not " + expected, file, line);
}

inline void check_close(cnum found, cnum expected, const char* what, const char* file, int line) {
  const bool holds = std::abs(found - expected) <= 1e-11 * (1 + std::abs(expected));
  record(holds, holds ? "" : what + (" is " + text(found) + ", not " + text(expected)), file, line);
}

template <class Exception, class Statement>
void check_throws(Statement statement, const std::string& words, const std::string& what, const char* file, int line) {
  try {
    statement();
    record(false, what + " did not throw", file, line);
  } catch (const Exception& error) {
    const std::string message = error.what();
    record(message.find(words) != std::string::npos, what + " threw: " + message, file, line);
  }
}

/// The value in QCD.
inline cnum value(const Polynomial& sum) { return Col_functions().cnum_num(sum); }
inline cnum square(const Col_amp& amplitude) { return value(Col_functions().scalar_product(amplitude, amplitude)); }

/// The same amplitudes on every run.
inline cvec some_amplitudes(std::size_t size, double seed = 1) {
  cvec amplitudes;
  for (double phase = seed; amplitudes.size() < size; phase += 1)
    amplitudes.emplace_back(std::sin(phase * phase), std::cos(3 * phase));
  return amplitudes;
}

/// Coefficients of dipoles, which stand above the diagonal.
inline cmatr some_couplings(std::size_t partons, double size = 1) {
  cmatr c(partons, cvec(partons));
  for (std::size_t j = 0; j < partons; ++j) {
    const cvec column = some_amplitudes(j, 10.0 * static_cast<double>(j));
    for (std::size_t i = 0; i < j; ++i) c[i][j] = size * column[i];
  }
  return c;
}

inline std::string file_with(const std::string& content) {
  std::ofstream("scratch", std::ios::binary) << content;
  return "scratch";
}

inline std::string content_of(const std::string& filename) { return text(std::ifstream(filename).rdbuf()); }

#endif
