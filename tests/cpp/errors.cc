// Bad input throws, names its cause, and leaves the object as it was.
#include "check.h"

TEST(malformed_strings) {
  CHECK_THROWS(Monomial("Nc^2-1"), "single term");
  CHECK_THROWS(Monomial("R"), "unknown symbol 'R'");
  CHECK_THROWS(Polynomial("1/0"), "division by zero");
  CHECK_THROWS(Quark_line("{1}"), "both a quark and an antiquark");
  CHECK_THROWS(Col_str("[(1,1,1)]"), "index 1 stands 3 times");
  CHECK_THROWS(Col_amp("[(1,99999999999)]"), "too large");
  CHECK_THROWS(Col_amp(std::string("[(1,2)]\0\xff", 9)), "column 8");
}

TEST(missing_partons) {
  const Col_functions functions;
  const Col_str line("[{1,3,2}]");
  CHECK_THROWS(line.find_parton(9), "no parton 9 in [{1,3,2}]");
  CHECK_THROWS(line.neighbor(1, 9), "no parton 9");
  CHECK_THROWS(functions.exchange_gluon(line, 1, 9), "no parton 9");
  CHECK_THROWS(functions.color_correlator(line, 9, 1), "no parton 9");
  CHECK_THROWS(functions.rename_partons(line, {{1, 1}, {2, 2}}), "parton 3");
}

TEST(amplitudes_that_do_not_match) {
  CHECK_THROWS(Col_functions().scalar_product(Col_str("[{1,3,2}]"), Col_str("[{1,4,2}]")), "do not match");
  CHECK_THROWS(Trace_basis(1, 2).decompose(Col_amp("[{1,3,2}]")), "do not match");
  CHECK_THROWS(Trace_basis(1, 3).new_vector_numbers(Col_str("[{1,3,2}]"), 1), "do not match");
  CHECK_THROWS(Col_amp("[(1,2)] + [(1,2,3)]").n_gluon_check(), "has 3 gluons");
  CHECK_THROWS(Tree_level_gluon_basis(4).color_gamma(1, 2), "tree-level");
  CHECK_THROWS(Col_basis().decompose(Col_amp()), "bare Col_basis");
}

TEST(sizes_that_do_not_agree) {
  Trace_basis basis(1, 2);
  CHECK_THROWS(basis.scalar_product_num(cvec(3), cvec(3)), "d_spm is empty");
  CHECK_THROWS(basis.scalar_product(basis.at(0), basis.at(0)), "P_spm is empty");
  basis.scalar_product_matrix();
  CHECK_THROWS(basis.scalar_product_num(cvec(3), cvec(2)), "sizes 3 and 2");
  basis.d_spm[2].pop_back();
  CHECK_THROWS(basis.scalar_product_num_diagonal(cvec(3), cvec(3)), "a row of d_spm has size 2");
  CHECK_THROWS(basis.new_vector_numbers(5, 1, 0), "no vector 5");
}

TEST(sizes_beyond_the_limits) {
  CHECK_THROWS(Trace_basis(0, 30), "limit is 20");
  CHECK_THROWS(Trace_basis(0, 16), "GB");
  CHECK_THROWS(Trace_basis(-1, 2), "negative");
  CHECK_THROWS(Tree_level_gluon_basis(1), "no colour singlet");
  CHECK_THROWS(Col_functions().factorial(13), "13");
  Col_basis basis;
  basis.cb.resize(2000000);
  CHECK_THROWS(basis.scalar_product_matrix_num(), "2000000 x 2000000");
}

TEST(places_out_of_range) {
  Col_str structure("[(1,2,3){4,5}]");
  CHECK_EQUAL(structure.at(0).at(-1) + structure.at(0).at(4), 5);
  CHECK_OUT_OF_RANGE(structure.at(0).at(6));
  CHECK_OUT_OF_RANGE(structure.at(1).at(-1));
  CHECK_OUT_OF_RANGE(structure.at(2));
  CHECK_OUT_OF_RANGE(Trace_basis(1, 1).at(1));
  CHECK_THROWS(structure.erase(2), "no place 2");
  CHECK_THROWS(structure.insert(0, -1, 7), "no place -1");
  CHECK_THROWS(structure.at(1).split_Quark_line(0, 1), "cannot split");
}

TEST(a_failure_changes_nothing) {
  Trace_basis basis(1, 2);
  basis.scalar_product_matrix();
  basis.append(Col_amp("[{1,3,2}]"));
  const Trace_basis before = basis;
  CHECK_THROWS(basis.create_basis(0, 1), "singlet");
  CHECK_THROWS(basis.scalar_product_matrix_num(), "do not match");
  CHECK_THROWS(basis.read_in_Col_basis(file_with("0 [(1,2)]\n1 [(1,")), "scratch, line 2, column 7");
  CHECK_THROWS(basis.read_in_P_spm(file_with("{{1,2},{3}}")), "this row has 1 entries");
  CHECK_THROWS(basis.Col_fun.set_Nc(0), "Nc");
  CHECK(basis.cb == before.cb && basis.P_spm == before.P_spm && basis.d_spm == before.d_spm);
  CHECK(basis.ng == 2 && basis.Col_fun.get_Nc() == 3);
}

TEST(a_malformed_line_built_by_hand) {
  Quark_line line;
  line.append(1);
  const Col_amp amplitude = Col_str(line);
  CHECK_THROWS(square(amplitude), "both a quark and an antiquark");
}
