// Each deliberate difference from ColorFull that docs/migration.md lists.
#include <unistd.h>

#include "check.h"

TEST(an_implicit_coefficient_is_collected) {
  CHECK_CLOSE(square(Col_amp("[{1,3,4,2}]-[{1,4,3,2}]")), 12);
  CHECK_CLOSE(value(Col_functions().color_correlator(Col_amp("[{1,3,2}]"), 3, 3)), 12);
  Polynomial one;
  CHECK_CLOSE(value(one += Polynomial("Nc")), 4);
}

TEST(a_summed_index_is_local) { CHECK_CLOSE(square(Col_amp("[{1,4,3,4,2}]")), 1.0 / 9); }

TEST(four_structure_constants_contract) {
  Col_amp product("2[(1,2,3)] - 2[(2,1,3)]");
  for (const char* factor : {"2[(1,4,5)] - 2[(4,1,5)]", "2[(2,6,4)] - 2[(6,2,4)]", "2[(3,5,6)] - 2[(5,3,6)]"})
    product *= Col_amp(factor);
  product.contract_all_gluons();
  CHECK_CLOSE(value(product.Scalar), -36);
}

TEST(a_gluon_on_a_trace_splits_into_an_octet) {
  CHECK(Col_functions().split_gluon(Col_str("[(1,2,3)]"), 3, 4, 5) == Col_amp("TR[{4,1,2,5}] - TR/Nc[{4,5}(1,2)]"));
}

TEST(a_line_keeps_its_factor) {
  Col_amp amplitude = Col_str(Quark_line("Nc(1,2,3,1,4,5)"));
  amplitude.contract_Quark_line_gluons();
  CHECK(amplitude == Col_amp("TR Nc[(2,3)(4,5)] - TR[(2,3,4,5)]"));
}

TEST(simplify_removes_all_zeros) {
  Col_amp amplitude("2[(1,2,3)] - 2[(1,2,3)] + 2[(1,3,2)] - 2[(1,3,2)]");
  amplitude.simplify();
  CHECK(amplitude.empty());
}

TEST(a_trace_has_no_ends) {
  CHECK(Col_str("[(1,2,3)]").neighbor(1, 3));
  CHECK(!Col_str("[{1,2,3}]").neighbor(1, 3));
}

TEST(integers_do_not_wrap) {
  Polynomial power("CF^13");
  power.remove_CF();
  CHECK_CLOSE(value(power), std::pow(4.0 / 3, 13));
  CHECK_CLOSE(value(Polynomial(100000) * 100000), 1e10);
}

TEST(strings_are_read_as_written) {
  CHECK_CLOSE(value(Polynomial("Nc*(-2)")), -6);
  CHECK_CLOSE(value(Polynomial("(Nc^2-1)*(Nc+2)")), 40);
  CHECK_CLOSE(value(Polynomial("1-(Nc+1)")), -3);
  CHECK_CLOSE(value(Polynomial("2.5e-3")), 0.0025);
}

TEST(monomial_products_are_whole) {
  Monomial colours("Nc");
  CHECK_EQUAL(colours *= 2, "2 Nc");
  CHECK_EQUAL(colours * Col_str("[(1,2)]"), "2 Nc[(1,2)]");
}

TEST(rounding_does_not_stop_a_matrix) {
  Tree_level_gluon_basis basis(6);
  basis.Col_fun.set_Nc(5);
  basis.Col_fun.set_TR(1);
  basis.scalar_product_matrix_num();
  const Col_amp first("[(1,2,3,4,5,6)] + [(6,5,4,3,2,1)]");
  CHECK_CLOSE(basis.d_spm[0][0], basis.Col_fun.double_num(basis.Col_fun.scalar_product(first, first)));
}

TEST(a_written_polynomial_keeps_every_digit) {
  for (const cnum number : {cnum(1.0 / 3), cnum(1e-5), cnum(0.5, -2)}) {
    (Polynomial("Nc") * number).write_out_Polynomial("scratch");
    Polynomial read;
    read.read_in_Polynomial("scratch");
    CHECK(read.at(0).cnum_part == number);
  }
}

TEST(reading_replaces) {
  Poly_matr matrix = Trace_basis(1, 2).color_gamma(1, 2);
  matrix.read_in_Poly_matr(file_with("{{1,2},{3,4}}"));
  CHECK_EQUAL(matrix, "{\n{1,2},\n{3,4}\n}\n");
  Col_amp amplitude("[(1,2)] + 2[(2,1)]");
  amplitude.Scalar = Polynomial();
  amplitude.read_in_Col_amp(file_with("[{1,2}]"));
  CHECK_EQUAL(amplitude, "[{1,2}]");
  CHECK_EQUAL(Col_functions().read_in_dmatr(file_with("{{1,2},{3,4}}")).size(), 2);
}

TEST(only_the_given_stream_is_touched) {
  Poly_matr matrix;
  matrix.append(poly_vec{Polynomial("Nc"), Polynomial(0)});
  const std::ostringstream screen;
  std::streambuf* const terminal = std::cout.rdbuf(screen.rdbuf());
  const std::string elsewhere = text(matrix) + text(Tree_level_gluon_basis(3));
  const bool is_untouched = screen.str().empty() && std::cout.width() == 0;
  std::cout << matrix;
  std::cout.rdbuf(terminal);
  CHECK(is_untouched);
  CHECK_EQUAL(elsewhere, "{\n{1 Nc,0}\n}\n0      [(1,2,3)] - [(1,3,2)]\n");
  CHECK_EQUAL(screen.str(), "{\n{               1 Nc,                   0}\n}\n");
}

TEST(failures_are_exceptions) {
  CHECK_THROWS(Col_amp("[{1,3,2)]"), "column 8: expected ',' or '}'");
  CHECK_THROWS(Col_functions().read_in_dmatr("missing"), "cannot read missing");
  CHECK_THROWS(Col_functions().write_out_dvec(dvec(1), "missing/file"), "cannot write missing/file");
}

TEST(the_default_folder_is_created) {
  std::string folder = "emptyXXXXXX";
  CHECK(mkdtemp(&folder[0]) != nullptr && chdir(folder.c_str()) == 0);
  Trace_basis(1, 0).write_out_Col_basis();
  CHECK_EQUAL(content_of("ColorResults/CF_TB_q_1_g_0"), "0      [{1,2}]\n");
  CHECK(chdir("..") == 0);
}

TEST(zero_has_no_power_of_Nc) {
  CHECK_EQUAL(Col_functions().leading(Poly_vec({Polynomial(0), Polynomial("1/Nc")})), "{0, 1 Nc^(-1)}");
}
