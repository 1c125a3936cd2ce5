// Compares scalar products and colour correlators with tables from another program.
// Usage: compare_table FILE...
//
// A table has "vectors N" and N structures, "denominator D", and blocks "block I J" of N x N integers.
// Block 0 0 is D <a|b>, and block I J is D <a|TI.TJ|b>. Lines that start with '#' are comments.
#include "ColorFull/Core/Color_sum.h"

using namespace ColorFull;

namespace {

int passed = 0;
int failed = 0;

void compare(double found, double expected, const std::string& where) {
  const bool agrees = std::abs(found - expected) <= 1e-11 * (1 + std::abs(expected));
  ++(agrees ? passed : failed);
  if (!agrees) std::cerr << where << ": found " << found << ", expected " << expected << '\n';
}

void compare_block(const Col_basis& basis, int i, int j, const dmatr& expected, const std::string& where) {
  const Col_functions& functions = basis.Col_fun;
  for (uint a = 0; a < basis.size(); ++a)
    for (uint b = 0; b < basis.size(); ++b) {
      if (i == 0) {
        compare(basis.d_spm[a][b], expected[a][b], where);
        continue;
      }
      const Col_amp bra = functions.emit_gluon(basis.cb[a], i, 77);
      const Col_amp ket = functions.emit_gluon(basis.cb[b], j, 77);
      compare(functions.double_num(functions.scalar_product(bra, ket)), expected[a][b], where);
    }
}

/// The same numbers through Color_sum, for one amplitude in which every entry counts.
void compare_sum(const Col_basis& basis, int i, int j, const dmatr& expected, const std::string& where) {
  cvec v;
  while (v.size() < basis.size()) v.push_back(std::polar(1.0, std::pow(static_cast<double>(v.size()), 2)));
  double total = 0;
  for (uint a = 0; a < basis.size(); ++a)
    for (uint b = 0; b < basis.size(); ++b) total += expected[a][b] * (std::conj(v[a]) * v[b]).real();
  const Color_sum sum(basis);
  compare(i == 0 ? sum.square(v) : sum.correlators(v).at(i - 1).at(j - 1), total, where + ", by Color_sum");
}

void compare_file(const std::string& filename) {
  std::ifstream file(filename);
  std::stringstream table;
  for (std::string line; std::getline(file, line);)
    if (line[0] != '#') table << line << '\n';

  std::string word;
  uint size = 0;
  table >> word >> size;
  Col_basis basis;
  while (basis.size() < size && table >> word) basis.append(Col_amp(word));
  basis.scalar_product_matrix_num();
  double denominator = 0;
  table >> word >> denominator;

  int blocks = 0;
  for (int i = 0, j = 0; table >> word >> i >> j; ++blocks) {
    dmatr expected(size, dvec(size));
    for (dvec& row : expected)
      for (double& entry : row) {
        if (!(table >> entry)) throw Error(filename + " is cut off");
        entry /= denominator;
      }
    const std::string where = filename + ", block " + std::to_string(i) + " " + std::to_string(j);
    compare_block(basis, i, j, expected, where);
    compare_sum(basis, i, j, expected, where);
  }
  if (blocks == 0 || !table.eof()) throw Error(filename + " is not a table");
}

}  // namespace

int main(int argc, char** argv) try {
  for (int argument = 1; argument < argc; ++argument) compare_file(argv[argument]);
  std::cout << passed << " passed, " << failed << " failed\n";
  return failed == 0 && passed > 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
