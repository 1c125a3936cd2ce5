// Operators, batches, lists of partons, orthogonal bases and conversions, from C++ and from C.
#include "ColorFull/Core/Color_charges.h"
#include "ColorFull/Core/Color_conversion.h"
#include "ColorFull/Core/Color_sum.h"
#include "ColorFull/Core/Multiplet_order.h"
#include "ColorFull/colorfull.h"
#include "check.h"

namespace {

void check_states(const cvec& found, const cvec& expected) {
  CHECK_EQUAL(found.size(), expected.size());
  for (std::size_t index = 0; index < found.size(); ++index) CHECK_CLOSE(found[index], expected.at(index));
}

const double* parts(const cvec& v) { return reinterpret_cast<const double*>(v.data()); }
double* room(cvec& v) { return reinterpret_cast<double*>(v.data()); }

}  // namespace

TEST(an_operator_is_the_same_as_a_matrix_and_on_a_state) {
  const Trace_basis basis(1, 3);
  const std::string tripole = "f(a,b,c)*T1(a)*T3(b)*T4(c) + (T1+T5)^2";
  const Poly_matr exact = basis.color_operator(tripole);
  const cmatr numbers = basis.color_operator_num(tripole);
  const cvec v = some_amplitudes(11);
  cvec image(11);
  for (int row = 0; row < 11; ++row) {
    check_states(basis.Col_fun.cnum_num(exact.at(row)), numbers[row]);
    for (int column = 0; column < 11; ++column) image[row] += numbers[row][column] * v[column];
  }
  check_states(Color_charges(1, 3).apply(tripole, v), image);
  CHECK_CLOSE(basis.color_operator_num("T1.T3", true)[2][2], value(basis.Col_fun.color_correlator(basis.cb[2], 1, 3)));
  CHECK_THROWS(basis.color_operator("T1.T6"), "6");
  CHECK_THROWS(Trace_basis(1, 3, 0).color_operator("T1.T2"), "outside");
}

TEST(a_batch_equals_its_states_one_by_one) {
  const Color_charges charges(0, 4);
  std::vector<cvec> v;
  std::vector<cmatr> c;
  for (int event = 0; event < 21; ++event) {
    v.push_back(some_amplitudes(9, event));
    c.push_back(some_couplings(4, 0.01 * event));
  }
  check_states(charges.evolve_many(v, c)[20], charges.evolve(v[20], c[20]));
  check_states(charges.evolve_many(v, {c[7]})[20], charges.evolve(v[20], c[7]));
  check_states(charges.dipoles_many(v, c)[19], charges.dipoles(v[19], c[19]));
  CHECK_THROWS(charges.evolve_many(v, {c[0], c[1]}), "21");
}

TEST(a_density_matrix_evolves_as_its_state) {
  const Color_charges charges = Color_charges::of_partons({8, 1, -3, 8, 3});
  const Color_sum sum(Basis_order::of_partons({8, 1, -3, 8, 3}));
  const cvec v = some_amplitudes(3);
  const cmatr c = some_couplings(5, 0.3);
  const Density_matrix start(charges, {v});
  Density_matrix evolved = start, left = start, right = start;
  evolved.evolve(c);
  left.left(c);
  right.right(c);
  const cnum mean = sum.product(v, charges.dipoles(v, c));
  CHECK_CLOSE((2.0 * evolved - start).trace(), 2 * sum.square(charges.evolve(v, c)) - sum.square(v));
  CHECK_CLOSE((left + right).trace(), 2 * mean.real());
  CHECK_CLOSE((cnum(0, -1) * (left - right)).trace(), 2 * mean.imag());
  CHECK(evolved.partons() == std::vector<int>({8, 1, -3, 8, 3}));
}

TEST(multiplets_of_a_baryon_and_of_sextets) {
  const Multiplet_order baryon = Multiplet_order::of_partons({3, 3, 1, 3});
  const cvec v = baryon.decompose_text("Epsilon(1,2,4)");
  CHECK_CLOSE(Color_sum::of(baryon).square(v), 6);
  CHECK_CLOSE(Color_charges::of(baryon).apply("T1.T4", v)[0], -2.0 / 3 * v[0]);
  CHECK_EQUAL(Multiplet_order::of_partons({8, 8, 6, -6}).size(), 4);
  CHECK_THROWS(Multiplet_order::of_partons({3, 6, 3}), "no colour singlet");
}

TEST(an_orthogonal_basis_for_any_Nc) {
  Orthogonal_basis basis;
  basis.create_basis_for_any_Nc(0, 4, {{1, 3}});
  for (const double nc : {3.0, 4.5}) {
    basis.Col_fun.set_Nc(nc);
    for (int a = 0; a < 9; ++a) {
      const Col_functions& functions = basis.Col_fun;
      const Channel channel = basis.channels(a).at(0);
      CHECK(channel.partons == std::vector<int>({1, 3}));
      const cnum square = functions.cnum_num(functions.scalar_product(basis.cb[a], basis.cb[a]));
      CHECK_CLOSE(functions.cnum_num(functions.color_correlator(basis.cb[a], 1, 3)) / 1e3,
                  (functions.cnum_num(channel.casimir) / 2.0 - nc) * square / 1e3);
      for (int b = 0; b < a; ++b)
        CHECK_CLOSE(functions.cnum_num(functions.scalar_product(basis.cb[a], basis.cb[b])) / 1e3, 0);
    }
  }
  CHECK_THROWS(basis.create_basis_for_any_Nc(0, 5, {{1, 2}, {2, 3}}), "overlap");
}

TEST(conversions_and_lists_in_C) {
  const std::vector<int> partons = {8, 8, 1, 8, 8};
  const Color_conversion to_flows(partons, "adjoint", "trace", 0);
  const cvec v = some_amplitudes(2), flows = to_flows.convert(v);
  CHECK_CLOSE(Color_sum(Basis_order::of_partons(partons, 0)).square(flows),
              Color_sum(Basis_order::adjoint(4)).square(v));
  check_states(Color_conversion(partons, "trace", "adjoint", 0).convert(flows), v);
  std::string message;
  try {
    Color_conversion(partons, "trace", "adjoint", 0).convert(some_amplitudes(6));
  } catch (const Error& error) {
    message = error.what();
  }
  CHECK_EQUAL(message, "a state has a part outside the basis at Nc = 3: take the trace basis");

  colorfull_conversion* conversion = nullptr;
  cvec found(6);
  CHECK_EQUAL(colorfull_conversion_create(partons.data(), 5, "adjoint", "trace", 0, 3, 0.5, &conversion), COLORFULL_OK);
  CHECK(colorfull_conversion_apply(conversion, parts(v), 2, 1, room(found), 5) != COLORFULL_OK);
  CHECK_EQUAL(colorfull_conversion_apply(conversion, parts(v), 2, 1, room(found), 6), COLORFULL_OK);
  check_states(found, flows);
  colorfull_conversion_destroy(conversion);
}

TEST(bases_of_gluons_keep_the_place_of_a_colourless_parton) {
  const std::vector<int> partons = {8, 1, 8, 8, 8};
  const Basis_order chains = Basis_order::adjoint_of_partons(partons);
  CHECK(chains.at(1) == Col_str("[(1,4,3,5)]"));
  const cvec v = some_amplitudes(2);
  const dmatr listed = Color_sum(chains).correlators(v), plain = Color_sum(Basis_order::adjoint(4)).correlators(v);
  CHECK_CLOSE(listed[0][3], plain[0][2]);
  CHECK_CLOSE(listed[1][3], 0);
  CHECK_EQUAL(Basis_order::tree_level_gluon_of_partons(partons).index_of(Col_str("[(1,3,4,5)]")), 0);
  CHECK_THROWS(Basis_order::adjoint_of_partons({3, -3, 8, 8}), "quarks");

  colorfull_multiplets* multiplets = nullptr;
  CHECK_EQUAL(colorfull_multiplets_create_partons(partons.data(), 5, nullptr, 3, 0.5, &multiplets), COLORFULL_OK);
  cvec state(8);
  CHECK_EQUAL(colorfull_multiplets_from_adjoint(multiplets, parts(v), 2, room(state), 8), COLORFULL_OK);
  CHECK_CLOSE(Color_sum::of(Multiplet_order::of_partons(partons)).correlators(state)[0][3], listed[0][3]);
  colorfull_multiplets_destroy(multiplets);
}
