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
