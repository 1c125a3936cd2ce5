// The charges and the density matrix, from C++ and from C.
#include "ColorFull/Core/Color_charges.h"
#include "ColorFull/Core/Color_sum.h"
#include "ColorFull/colorfull.h"
#include "check.h"

namespace {

Col_amp combination(const Trace_basis& basis, const cvec& v) {
  Col_amp sum;
  for (std::size_t index = 0; index < v.size(); ++index) sum += basis.cb[index] * v[index];
  return sum;
}

void check_components(const cvec& found, Trace_basis basis, const Col_amp& amplitude) {
  const cvec expected = basis.Col_fun.cnum_num(basis.decompose(amplitude));
  CHECK_EQUAL(found.size(), expected.size());
  for (std::size_t index = 0; index < found.size(); ++index) CHECK_CLOSE(found[index], expected[index]);
}

const double* parts(const cvec& v) { return reinterpret_cast<const double*>(v.data()); }
double* room(cvec& v) { return reinterpret_cast<double*>(v.data()); }

}  // namespace

TEST(the_operators_equal_those_of_Col_functions) {
  const Col_functions functions;
  const Color_charges charges(2, 2);
  const cvec v = some_amplitudes(charges.size());
  const cvec w = some_amplitudes(6, 7);
  const cmatr c = some_couplings(6);
  const Col_amp state = combination(Trace_basis(2, 2), v);
  Col_amp exchanged, emitted;
  for (int j = 1; j <= 6; ++j) {
    emitted += functions.emit_gluon(state, j, 7) * w[j - 1];
    for (int i = 1; i < j; ++i) {
      const double sign = (i == 1 || i == 3) != (j == 3) ? -1 : 1;
      exchanged += functions.exchange_gluon(state, i, j) * (sign * c[i - 1][j - 1]);
    }
  }
  check_components(charges.dipoles(v, c), Trace_basis(2, 2), exchanged);
  check_components(charges.emit(v, w), Trace_basis(2, 3), emitted);
  const Col_amp split = functions.split_gluon(state, 5, 20, 21);
  check_components(charges.split(v, 5), Trace_basis(3, 1),
                   functions.rename_partons(split, functions.default_parton_numbers(split.at(0), 5, 20, 21)));
}

TEST(the_group_comes_from_Col_functions) {
  Col_functions su5;
  su5.set_Nc(5);
  su5.set_TR(1);
  CHECK_CLOSE(Color_charges(1, 0, su5).evolve({2.0}, {{0, cnum(0.5, 1)}, {0, 0}})[0],
              2.0 * std::exp(-4.8 * cnum(0.5, 1)));
}

TEST(products_of_charges_have_their_indices_in_order) {
  const Color_charges charges(1, 3);
  const Color_sum sum(1, 3);
  const cvec v = some_amplitudes(charges.size());
  const auto dipole = [&](int i, int j) {
    cmatr c(5, cvec(5));
    c[i][j] = 1;
    return charges.dipoles(v, c);
  };
  const std::vector<std::vector<dmatr>> doubles = charges.double_correlators(v);
  CHECK_CLOSE(doubles[0][2][3][4], 2 * sum.product(dipole(0, 2), dipole(3, 4)).real());
  CHECK_CLOSE(doubles[2][2][0][3], 2 * 3 * sum.correlators(v)[0][3]);
  CHECK_CLOSE(charges.triple_correlators(v)[0][2][3], -2 * sum.product(dipole(0, 2), dipole(2, 3)).imag());
}

TEST(a_density_matrix_is_a_value) {
  const Color_charges charges(1, 2);
  const cvec v = some_amplitudes(3), w = some_amplitudes(4, 7);
  const Density_matrix hard(charges, {v, v});
  cmatr weights(4, cvec(4));
  for (int at = 0; at < 16; ++at) weights[at / 4][at % 4] = w[at / 4] * std::conj(w[at % 4]);
  Density_matrix rho = hard;
  rho.emit(weights);
  rho.split(4, 0.5);
  rho.renumber({3, 2, 1, 4, 6, 5});
  CHECK(rho.nq() == 2 && rho.ng() == 2 && hard.nq() == 1 && hard.size() == 3);
  CHECK_CLOSE(hard.trace(), 2 * Color_sum(1, 2).square(v));
  const cvec state = Color_charges(1, 3).split(charges.emit(v, w), 4);
  CHECK_CLOSE(rho.trace(), Color_sum(2, 2).square(state));
  CHECK_CLOSE(rho.correlators()[2][5], Color_sum(2, 2).correlators(state)[0][4]);
}

TEST(bad_arguments_throw) {
  CHECK_THROWS(Color_charges(-1, 3), "cannot be negative");
  const Color_charges charges(1, 2);
  const cvec v = some_amplitudes(3);
  cmatr c = some_couplings(4);
  CHECK_THROWS(charges.dipoles({}, c), "has 0 entries");
  CHECK_THROWS(charges.evolve(v, {}), "0 x 0 matrix, but there are 4 partons");
  CHECK_THROWS(charges.evolve(v, cmatr(4)), "4 x 0 matrix");
  CHECK_THROWS(charges.split(v, 1), "the gluons are 3 to 4");
  CHECK_THROWS(Density_matrix(charges, {}), "at least one amplitude");
  CHECK_THROWS(Density_matrix(charges, {v, c[0]}), "amplitude 1 has 4 entries");
  Density_matrix rho(charges, {v});
  CHECK_THROWS(rho.renumber({}), "0 new numbers");
  c[2].pop_back();
  CHECK_THROWS(rho.emit(c), "row 2 has 3 entries");
  CHECK_EQUAL(rho.ng(), 2);
}

TEST(no_coefficient_of_a_dipole_is_lost) {
  const Color_charges charges(1, 2);
  const cvec v = some_amplitudes(3);
  cmatr c(4, cvec(4));
  c[0][2] = cnum(1, 2);
  const cvec expected = charges.dipoles(v, c);
  for (const cnum repeated : {cnum(1, 2), cnum(1, 0)}) {
    c[2][0] = repeated;
    CHECK(charges.dipoles(v, c) == expected);
  }
  for (const cnum other : {cnum(1, -2), cnum(-1, -2), cnum(0.5, 0)}) {
    c[2][0] = other;
    CHECK_THROWS(charges.evolve(v, c), "T1.T3 above the diagonal");
  }
  c[2][0] = 0;
  c[1][1] = 1e-14;
  CHECK(charges.dipoles(v, c) == expected);
  c[1][1] = 1e-6;
  CHECK_THROWS(charges.dipoles(v, c), "row 2 on the diagonal");
}

TEST(the_c_interface_gives_the_same) {
  colorfull_charges* handle = nullptr;
  CHECK(colorfull_charges_create(0, 1, 3, 0.5, &handle) == COLORFULL_FAILED && handle == nullptr);
  CHECK(colorfull_charges_size(handle) == 0 && colorfull_charges_partons(handle) == 0);
  CHECK(colorfull_charges_create(1, 2, 3, 0.5, &handle) == COLORFULL_OK);
  const Color_charges charges(1, 2);
  const cvec v = some_amplitudes(3);
  const cmatr c = some_couplings(4);
  cvec flat, result(3), emitted(11), split(4);
  for (const cvec& row : c) flat.insert(flat.end(), row.begin(), row.end());
  CHECK(colorfull_charges_dipoles(handle, parts(v), 3, parts(flat), 4, room(result)) == 0 &&
        result == charges.dipoles(v, c));
  result = v;
  CHECK(colorfull_charges_evolve(handle, parts(result), 3, parts(flat), 4, room(result)) == 0 &&
        result == charges.evolve(v, c));
  CHECK(colorfull_charges_emit(handle, parts(v), 3, parts(flat), 4, room(emitted), 11) == 0 &&
        emitted == charges.emit(v, c[0]));
  CHECK(colorfull_charges_split(handle, parts(v), 3, 4, room(split), 4) == 0 && split == charges.split(v, 4));
  dvec products(256);
  CHECK(colorfull_charges_double_correlators(handle, parts(v), 3, products.data(), 4) == 0);
  CHECK(products[64 + 2 * 16 + 3] == charges.double_correlators(v)[1][2][0][3]);
  CHECK(colorfull_charges_triple_correlators(handle, parts(v), 3, products.data(), 4) == 0);
  CHECK(products[16 + 2 * 4 + 3] == charges.triple_correlators(v)[1][2][3]);

  CHECK(colorfull_charges_emit(handle, parts(v), 3, parts(flat), 4, room(split), 4) == COLORFULL_BAD_ARGUMENT);
  CHECK_EQUAL(colorfull_last_error(), "the length of the result is 4, but must be 11");
  CHECK(colorfull_charges_dipoles(handle, parts(v), 3, nullptr, 4, room(split)) == COLORFULL_BAD_ARGUMENT);
  CHECK(colorfull_charges_evolve(handle, parts(v), 3, parts(flat), 3, room(split)) == COLORFULL_BAD_ARGUMENT);
  CHECK(colorfull_charges_split(nullptr, parts(v), 3, 4, room(split), 4) == COLORFULL_BAD_ARGUMENT);
  CHECK(colorfull_charges_split(handle, parts(v), 3, 2, room(split), 4) == COLORFULL_FAILED);
  flat[3 * 4 + 0] = 7;
  CHECK(colorfull_charges_dipoles(handle, parts(v), 3, parts(flat), 4, room(split)) == COLORFULL_FAILED);
  CHECK(text(colorfull_last_error()).find("row 4, column 1") != std::string::npos);
  CHECK(split == charges.split(v, 4));
  colorfull_charges_destroy(handle);
}
