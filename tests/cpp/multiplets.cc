#include "ColorFull/Core/Color_charges.h"
#include "ColorFull/Core/Multiplet_order.h"
#include "ColorFull/colorfull.h"
#include "check.h"

TEST(a_created_basis_is_orthonormal_and_complete) {
  // The second is large enough to be treated as plain numbers.
  for (const int gluons : {4, 6}) {
    Orthogonal_basis basis(0, gluons);
    const Trace_basis trace(0, gluons);
    const Col_amp a = trace.at(1) * cnum(1, 2) + trace.cb.back() * Polynomial("Nc");
    const Col_amp b = trace.at(2) - trace.at(1);
    const cnum expected = value(basis.Col_fun.scalar_product(a, b));
    CHECK_CLOSE(basis.scalar_product_num(a, b), expected);
    CHECK_CLOSE(value(basis.scalar_product(a, b)), expected);
    basis.scalar_product_matrix();
    const dmatr charges = basis.charge_matrix(1, 3);
    const dmatr gamma = basis.Col_fun.double_num(basis.color_gamma(1, 3));
    for (uint i = 0; i < basis.size(); ++i) {
      CHECK_CLOSE(basis.d_spm[i][i], 1);
      for (uint j = 0; j < basis.size(); ++j) CHECK_CLOSE(gamma[i][j], charges[j][i]);
    }
    CHECK(basis.to_trace_basis().size() == trace.size() && basis.from_trace_basis().size() == basis.size());
  }
}

TEST(the_group_and_the_order_are_the_callers) {
  Orthogonal_basis basis;
  basis.Col_fun.set_Nc(4);
  basis.Col_fun.set_TR(1);
  basis.create_basis(1, 2, {3, 1, 4, 2});
  const Multiplet largest = basis.multiplets(2).at(1);
  CHECK(basis.size() == 3 && largest.parton == 1 && largest.dimension == 36 && largest.copies == 1);
  CHECK_EQUAL(largest.dynkin_labels, "{2,0,1}");
  CHECK_EQUAL(largest.name, "36 (2,0,1)");
  CHECK_CLOSE(largest.casimir, 13.75);
}

TEST(chains_follow_their_vectors_and_go_into_the_file) {
  Orthogonal_basis basis(0, 4);
  std::swap(basis.cb[0], basis.cb[6]);
  basis.write_out_Col_basis("scratch");
  CHECK(content_of("scratch").find("# 1: 8 (1,1) | 2: 10bar (0,3) | 3: 8 (1,1) | 4: 1 (0,0)\n0 ") == 0);
  basis.read_in_Col_basis("scratch");
  CHECK_EQUAL(basis.multiplets(0).at(1).name, "10bar (0,3)");
  CHECK_CLOSE(square(basis.at(0)), 1);
  basis.cb[0] += basis.cb[1];
  CHECK_THROWS(basis.multiplets(0), "not made by create_basis");
}

TEST(a_refusal_changes_nothing) {
  Orthogonal_basis basis(1, 2);
  CHECK_THROWS(basis.create_basis(0, 4, {1, 2, 2, 4}), "coupling order");
  CHECK_THROWS(basis.create_basis(0, 9), "the limit is 8");
  basis.Col_fun.set_Nc(2.5);
  CHECK_THROWS(basis.create_basis(0, 4), "integer Nc");
  CHECK(basis.size() == 3 && basis.nq == 1 && basis.multiplets(0).size() == 4);
}

namespace {

double distance(const cvec& a, const cvec& b) {
  double sum = a.size() == b.size() ? 0 : 1;
  for (std::size_t at = 0; at < a.size() && at < b.size(); ++at) sum += std::abs(a[at] - b[at]);
  return sum;
}

}  // namespace

TEST(an_order_has_the_components_of_the_written_basis) {
  Orthogonal_basis basis;
  basis.create_basis(1, 3, {3, 1, 5, 4, 2});
  const Multiplet_order order = Multiplet_order::coupled(1, 3, {3, 1, 5, 4, 2});
  const Col_amp amplitude("[{1,6,3,4,6,5,2}] - Nc [{1,2}(3,5,4)]");
  const cvec v = order.decompose(amplitude);
  CHECK(distance(v, basis.Col_fun.cnum_num(basis.decompose(amplitude))) < 1e-11);
  CHECK(distance(v, order.decompose_text("T(a,3,4,a,5,1,2) - Nc*T(1,2)*Tr(3,5,4)")) < 1e-12);
  CHECK_EQUAL(order.multiplets(9).at(1).name, basis.multiplets(9).at(1).name);
  const Multiplet_order standard(1, 3);
  CHECK(distance(order.convert(standard.decompose(amplitude), standard), v) < 1e-12);
  CHECK_EQUAL(order.spread(v, 1).at(0).first, "8 (1,1)");
  CHECK_CLOSE(order.spread(v, 1).at(0).second, square(amplitude));
}

TEST(charges_and_sums_equal_those_of_the_trace_basis) {
  const Multiplet_order order(0, 5);
  const cvec u = some_amplitudes(44), v = order.convert(u, Basis_order(0, 5)), w = some_amplitudes(5);
  const Color_charges charges = Color_charges::of(order);
  const cvec emitted = Multiplet_order(0, 6).convert(Color_charges(0, 5).emit(u, w), Basis_order(0, 6));
  CHECK(charges.size() == 32 && distance(charges.emit(v, w), emitted) < 1e-10);
  CHECK_CLOSE(Color_sum::of(order).correlators(v)[1][3], Color_sum(0, 5).correlators(u)[1][3]);
  CHECK_CLOSE(Density_matrix(charges, {v}).trace(), Color_sum(0, 5).square(u));
  CHECK(Multiplet_order(0, 12).size() == 3609760);
  CHECK_OUT_OF_RANGE(order.multiplets(32));
  CHECK_THROWS(order.decompose(Col_amp("[{1,2}]")), "do not match");
  CHECK_THROWS(order.convert(v, Basis_order::adjoint(5)), "has 32 entries");
  CHECK_THROWS(order.decompose_text("2/3 TR [(1,2,3,4,5)]"), "2/3");
}

TEST(radiation_keeps_the_coupling_order) {
  const Multiplet_order order = Multiplet_order::coupled(1, 3, {4, 1, 5, 2, 3});
  const Color_charges charges = Color_charges::of(order), traces(1, 3);
  const cvec u = some_amplitudes(11), v = order.convert(u, Basis_order(1, 3)), w = some_amplitudes(5, 3);
  const cvec emitted = Multiplet_order::coupled(1, 4, {4, 1, 5, 2, 3, 6}).convert(traces.emit(u, w), Basis_order(1, 4));
  CHECK(distance(charges.emit(v, w), emitted) < 1e-10);
  const cvec split = Multiplet_order::coupled(2, 2, {3, 4, 1, 6, 2, 5}).convert(traces.split(u, 4), Basis_order(2, 2));
  CHECK(distance(charges.split(v, 4), split) < 1e-10);
}

TEST(the_c_interface_has_multiplets) {
  colorfull_multiplets* basis = nullptr;
  CHECK(colorfull_multiplets_create(0, 4, nullptr, 2.5, 0.5, &basis) == COLORFULL_FAILED && basis == nullptr);
  const std::vector<int> coupling{2, 4, 1, 3};
  CHECK(colorfull_multiplets_create(0, 4, coupling.data(), 3, 0.5, &basis) == 0 &&
        colorfull_multiplets_size(basis) == 8);
  const Multiplet_order order = Multiplet_order::coupled(0, 4, coupling);
  const cvec u = some_amplitudes(6);
  cvec v(8), image(8);
  const auto* const in = reinterpret_cast<const double*>(u.data());
  auto* const state = reinterpret_cast<double*>(v.data());
  CHECK(colorfull_multiplets_from_traces(basis, 0, in, 6, state, 8) == 0 &&
        v == order.convert(u, Basis_order(0, 4, 0)));
  CHECK(colorfull_multiplets_from_adjoint(basis, in, 2, state, 8) == 0 &&
        v == order.convert({u[0], u[1]}, Basis_order::adjoint(4)));
  CHECK(colorfull_multiplets_from_adjoint(basis, in, 6, state, 8) == COLORFULL_BAD_ARGUMENT);
  CHECK(colorfull_multiplets_decompose(basis, "f(1,2,a)*f(a,3,4)", state, 7) == COLORFULL_BAD_ARGUMENT);
  CHECK(colorfull_multiplets_decompose(basis, "f(1,2,a)*f(a,3,4)", state, 8) == 0);
  std::vector<char> line(100);
  CHECK(colorfull_multiplets_chain(basis, 7, line.data(), line.size()) == 0);
  CHECK_EQUAL(line.data(), "2: 8 (1,1) | 4: 27 (2,2) | 1: 8 (1,1) | 3: 1 (0,0)");

  colorfull_sum* sum = nullptr;
  colorfull_charges* charges = nullptr;
  CHECK(colorfull_sum_create_multiplet(basis, &sum) == 0 && colorfull_charges_create_multiplet(basis, &charges) == 0);
  colorfull_multiplets_destroy(basis);
  double total = 0;
  CHECK(colorfull_sum_square(sum, state, 8, &total) == 0);
  CHECK_CLOSE(total, 72);
  CHECK(colorfull_sum_vector(sum, 0, line.data(), line.size()) == COLORFULL_BAD_ARGUMENT);
  dvec c(32);
  cmatr pairs(4, cvec(4));
  pairs[0][1] = c[2] = 0.25;
  CHECK(colorfull_charges_evolve(charges, state, 8, c.data(), 4, reinterpret_cast<double*>(image.data())) == 0);
  CHECK(image == Color_charges::of(order).evolve(v, pairs));
  colorfull_sum_destroy(sum);
  colorfull_charges_destroy(charges);
}
