#include "check.h"

namespace {

std::vector<std::pair<const char*, void (*)()>>& tests() {
  static std::vector<std::pair<const char*, void (*)()>> all;
  return all;
}

int checks = 0;
int failures = 0;

}  // namespace

bool add_test(const char* name, void (*test)()) noexcept {
  tests().emplace_back(name, test);
  return true;
}

void record(bool holds, const std::string& what, const char* file, int line) {
  ++checks;
  if (!holds && ++failures <= 50) std::cerr << file << ':' << line << ": " << what << '\n';
}

int main() {
  for (const auto& test : tests()) {
    const int before = checks;
    try {
      test.second();
    } catch (const std::exception& error) {
      record(false, std::string("threw: ") + error.what(), test.first, 0);
    }
    if (checks == before) record(false, "checks nothing", test.first, 0);
  }
  std::cout << checks - failures << " passed, " << failures << " failed\n";
  return failures == 0 && checks > 0 ? 0 : 1;
}
