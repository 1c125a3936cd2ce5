// Color_sum and the C interface. The Rust tests cover the methods; these cover the way across.
#include <array>

#include "ColorFull/Core/Color_sum.h"
#include "ColorFull/colorfull.h"
#include "check.h"

namespace {

void compare_with_matrix(const Color_sum& sum, Col_basis& basis) {
  basis.scalar_product_matrix_num();
  const cvec u = some_amplitudes(sum.size());
  const cvec v = some_amplitudes(sum.size(), 0.5);
  const double scale = basis.scalar_product_num(v, v).real();
  CHECK_CLOSE(sum.square(v), scale);
  CHECK_CLOSE(sum.product(u, v) / scale, basis.scalar_product_num(u, v) / scale);
  CHECK_CLOSE(sum.squares({u, u, u, u, u, u, u, u, v}).back(), scale);
  CHECK_CLOSE(sum.products({v, v, u}, {u, v, v}).back() / scale, basis.scalar_product_num(u, v) / scale);
  CHECK_THROWS(sum.products({u, u}, {v}), "2 bras, but 1 kets");
  CHECK_THROWS(sum.products({u}, {cvec()}), "amplitude 0 has 0 entries");
  cvec last(sum.size());
  last.back() = 1;
  CHECK_CLOSE(sum.apply(v).back(), basis.scalar_product_num(last, v));
}

const double* doubles(const cvec& v) { return reinterpret_cast<const double*>(v.data()); }

}  // namespace

TEST(every_constructor_agrees_with_the_matrix) {
  Trace_basis trace(1, 6);
  compare_with_matrix(Color_sum(1, 6), trace);
  trace.create_basis(2, 3, 0);
  trace.Col_fun.set_Nc(5);
  compare_with_matrix(Color_sum(2, 3, 0, trace.Col_fun), trace);
  std::reverse(trace.cb.begin(), trace.cb.end());
  compare_with_matrix(Color_sum(trace), trace);
  Tree_level_gluon_basis tree(8);
  compare_with_matrix(Color_sum(tree), tree);
  compare_with_matrix(Color_sum(Basis_order::tree_level_gluon(8)), tree);
  Tree_level_gluon_basis five(5);
  const Basis_order order = Basis_order::tree_level_gluon(5);
  compare_with_matrix(Color_sum(order.basis()), five);
  CHECK(order.amplitude(7).size() == 2 && order.amplitude(7) == order.basis().at(7));
  Orthogonal_basis multiplets(1, 3);
  compare_with_matrix(Color_sum(multiplets), multiplets);
}

TEST(correlators_go_by_parton_number) {
  Col_basis basis;
  basis.append(Col_amp("[{5,1,2,4}]"));
  basis.append(Col_amp("[{5,2,1,4}]"));
  const Col_amp amplitude = basis.at(0) * cnum(1, 2) + basis.at(1) * 3;
  const dmatr correlators = Color_sum(basis).correlators({{1, 2}, {3, 0}});
  for (const int i : {1, 2, 4, 5})
    for (const int j : {1, 2, 4, 5})
      CHECK_CLOSE(correlators.at(i - 1).at(j - 1), value(basis.Col_fun.color_correlator(amplitude, i, j)));
  CHECK(correlators.at(2) == dvec(5));
  CHECK_CLOSE(Color_sum(basis).summed_correlators({{{1, 2}, {3, 0}}, {{2, 4}, {6, 0}}})[4][0], 5 * correlators[4][0]);
}

TEST(vectors_are_found_without_the_basis) {
  CHECK(Basis_order(2, 3).at(50) == Trace_basis(2, 3).at(50).at(0));
  CHECK_EQUAL(Basis_order(0, 12).size(), 176214841);
  CHECK_EQUAL(Basis_order(0, 12, 0).index_of(Col_str("[(2,1,12,11,10,9,8,7,6,5,4,3)]")), 39916799);
  CHECK_THROWS(Basis_order(1, 2, 0).index_of(Col_str("[{1,2}(3,4)]")), "is not in the basis of 2 vectors");
  CHECK_OUT_OF_RANGE(Basis_order(1, 2).at(3));
}

TEST(wrong_sizes_are_refused) {
  CHECK_THROWS(Color_sum(1, 2).square(cvec(4)), "has 4 entries, but the basis has 3");
  CHECK_THROWS(Color_sum(1, 2).squares({cvec(3), cvec(2)}), "amplitude 1 has 2 entries");
  CHECK_THROWS(Color_sum(1, 2).correlators(cvec()), "has 0 entries");
  CHECK_THROWS(Color_sum(0, 13), "2290792932 vectors");
  CHECK_THROWS(Color_sum{Col_basis()}, "needs a basis");
}

TEST(the_c_interface_gives_the_same_sums) {
  colorfull_sum* handle = nullptr;
  CHECK(colorfull_sum_create(1, 3, COLORFULL_ALL_ORDERS, 3, 0.5, &handle) == COLORFULL_OK);
  const Color_sum sum(1, 3);
  const cvec both = some_amplitudes(22);
  const cvec u(both.begin(), both.begin() + 11);
  const cvec v(both.begin() + 11, both.end());
  dvec out(25);
  CHECK(colorfull_sum_squares(handle, doubles(both), 11, 2, out.data()) == COLORFULL_OK && out[1] == sum.square(v));
  CHECK(colorfull_sum_product(handle, doubles(u), doubles(v), 11, out.data()) == COLORFULL_OK);
  CHECK_CLOSE(cnum(out[0], out[1]), sum.product(u, v));
  CHECK(colorfull_sum_apply(handle, doubles(v), 11, out.data()) == COLORFULL_OK && out[21] == sum.apply(v)[10].imag());
  CHECK(colorfull_sum_correlators(handle, doubles(v), 11, out.data(), 5) == COLORFULL_OK &&
        out[8] == sum.correlators(v)[1][3]);

  std::array<char, 15> vector{};
  CHECK(colorfull_sum_vector(handle, 0, vector.data(), vector.size()) == COLORFULL_OK);
  CHECK_EQUAL(vector.data(), "[{1,3,4,5,2}]");
  CHECK(colorfull_sum_vector(handle, 10, vector.data(), vector.size() - 1) == COLORFULL_BAD_ARGUMENT);
  CHECK(colorfull_sum_square(handle, doubles(v), 10, out.data()) == COLORFULL_BAD_ARGUMENT);
  CHECK_EQUAL(colorfull_last_error(), "the length of the amplitude is 10, but must be 11");
  CHECK(colorfull_sum_square(handle, nullptr, 11, out.data()) == COLORFULL_BAD_ARGUMENT);
  CHECK(colorfull_sum_apply(handle, out.data(), 11, &out[2]) == COLORFULL_BAD_ARGUMENT);
  colorfull_sum_destroy(handle);

  CHECK(colorfull_sum_create_tree_gluon(1, 3, 0.5, &handle) == COLORFULL_FAILED && handle == nullptr);
  CHECK(colorfull_sum_create_from_file(file_with("0 [{2,7}]").c_str(), 3, 0.5, &handle) == COLORFULL_OK);
  CHECK(colorfull_sum_size(handle) == 1 && colorfull_sum_partons(handle) == 7);
  colorfull_sum_destroy(handle);
}

TEST(a_basis_file_may_have_any_parton_numbers) {
  colorfull_sum* handle = nullptr;
  const cvec v{1};
  double square = 0;
  CHECK(colorfull_sum_create_from_file(file_with("0 [{5000,2}]").c_str(), 3, 0.5, &handle) == COLORFULL_OK);
  CHECK(colorfull_sum_square(handle, doubles(v), 1, &square) == COLORFULL_OK && square == 3);
  const std::size_t partons = colorfull_sum_partons(handle);
  dvec matrix(partons * partons);
  CHECK(colorfull_sum_correlators(handle, doubles(v), 1, matrix.data(), partons) == COLORFULL_OK);
  CHECK_CLOSE(matrix.at(5000 + 4999), -4);
  colorfull_sum_destroy(handle);

  CHECK(colorfull_sum_create_from_file(file_with("0 [{0,1}]").c_str(), 3, 0.5, &handle) == COLORFULL_OK);
  CHECK(colorfull_sum_square(handle, doubles(v), 1, &square) == COLORFULL_OK && square == 3);
  CHECK(colorfull_sum_correlators(handle, doubles(v), 1, matrix.data(), 1) == COLORFULL_FAILED);
  CHECK_EQUAL(colorfull_last_error(), "correlators need positive parton numbers, but there is 0");
  colorfull_sum_destroy(handle);
}

TEST(a_basis_file_may_be_in_another_notation) {
  Col_basis basis;
  basis.read_in_Col_basis(file_with("0 T(3,4,1,2)\n1 T(4,3,1,2)\n2 Identity(1,2)*Tr(3,4)\n"));
  const cvec v = some_amplitudes(3);
  CHECK_CLOSE(Color_sum(basis).square(v), Color_sum(1, 2).square(v));

  const std::string sextet = file_with("0 K6(3,1,-1) T(4,-1,2)\n1 K6(3,2,-1) T(4,-1,1)\n");
  CHECK_THROWS(basis.read_in_Col_basis(sextet), "index 3 is a sextet");
  CHECK_CLOSE(Color_sum::from_file(sextet).correlators({1.0, 1.0})[2][2], 20 * 10.0 / 3);
  colorfull_sum* handle = nullptr;
  CHECK(colorfull_sum_create_from_file(sextet.c_str(), 3, 0.5, &handle) == COLORFULL_OK);
  CHECK_EQUAL(colorfull_sum_partons(handle), 4);
  colorfull_sum_destroy(handle);
  CHECK(colorfull_sum_create_from_file(file_with("0 Epsilon(1,2,3)").c_str(), 4, 0.5, &handle) == COLORFULL_FAILED);
}

TEST(a_sum_can_be_made_from_text) {
  CHECK_CLOSE(Color_sum::from_text("T(3,4,1,2)\n2*T(4,3,1,2)\n").square({2, -1}), 48);
  CHECK_CLOSE(Color_sum::from_text("0 [{1,3,2}]").square({1}), 4);
  CHECK_THROWS(Color_sum::from_text("T(3,4,1,2)\nT(4,3,1"), "line 2");
  CHECK_THROWS(Color_sum::from_text("2/3 TR [{1,3,2}]"), "2/3");
  colorfull_sum* sum = nullptr;
  CHECK(colorfull_sum_create_from_text(nullptr, 3, 0.5, &sum) == COLORFULL_BAD_ARGUMENT);
  CHECK(colorfull_sum_create_from_text("f(1,2,3)\nd(1,2,3)", 3, 0.5, &sum) == 0 && colorfull_sum_size(sum) == 2);
  colorfull_sum_destroy(sum);
}
