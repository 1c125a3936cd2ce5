// The worked examples of arXiv:1412.3967, by section.
#include "check.h"

TEST(section_3_basis_for_a_quark_pair_and_two_gluons) {
  CHECK_EQUAL(Trace_basis(1, 2).cb, ",  [{1,3,4,2}],  [{1,4,3,2}],  [{1,2}(3,4)]");
}

TEST(section_6_tree_level_basis) {
  const Trace_basis basis(1, 3, 0);
  CHECK_EQUAL(basis,
              "0      [{1,3,4,5,2}]\n1      [{1,3,5,4,2}]\n2      [{1,4,3,5,2}]\n"
              "3      [{1,4,5,3,2}]\n4      [{1,5,3,4,2}]\n5      [{1,5,4,3,2}]\n");
  CHECK_EQUAL(basis.basis_file_name(), "ColorResults/CF_TB_q_1_g_3");
}

TEST(section_6_amplitudes) {
  const Col_functions functions;
  const Col_amp split("[{1,3,2}(4,5)]");
  const Col_amp joined("[{1,3,4,5,2}]");
  CHECK(functions.scalar_product(split, split) == Polynomial("TR Nc^2 CF^2"));
  CHECK(functions.scalar_product(split, joined) == Polynomial("TR Nc CF^2"));
  CHECK_CLOSE(square(split), 8);
  CHECK(functions.emit_gluon(split, 3, 6) == Col_amp("[{1,3,6,2}(4,5)] - [{1,6,3,2}(4,5)]"));
  CHECK(functions.exchange_gluon(split, 1, 4) == Col_amp("TR[{1,4,5,3,2}] - TR[{1,5,4,3,2}]"));
  CHECK(functions.color_correlator(split, 1, 2) == Polynomial("TR^2 Nc CF^2"));
}

TEST(section_6_soft_anomalous_dimension) {
  // '+' and '-' are TR with that sign, and 'N' is TR Nc.
  const std::vector<std::string> expected{"........-..", "..........-", "..N.....+.+", "...N..+..+.",
                                          ".........-.", "......-....", ".....-.....", ".+..+..N...",
                                          "-..........", "....-......", ".-........."};
  const std::map<char, std::string> entries{{'.', "0"}, {'+', "1 TR"}, {'-', "1*-1 TR"}, {'N', "1 TR Nc"}};
  Trace_basis basis(1, 3);
  const Poly_matr gamma = basis.color_gamma(1, 4);
  const Poly_matr limit = basis.Col_fun.leading(gamma);
  CHECK_EQUAL(gamma.size(), 11);
  for (int i = 0; i < 11; ++i)
    for (int j = 0; j < 11; ++j) {
      CHECK_EQUAL(gamma.at(i, j), entries.at(expected[i][j]));
      CHECK_EQUAL(limit.at(i, j), expected[i][j] == 'N' ? "1 TR Nc" : "0");
    }
}

TEST(section_8_string_constructors) {
  CHECK_EQUAL(Quark_line("(Nc^2-1)(1,2,3,4)"), "(1 Nc^(2) + 1*-1)(1,2,3,4)");
  CHECK_EQUAL(Quark_line("Nc TR {1,3,4,2}"), "1 TR Nc{1,3,4,2}");
  CHECK_EQUAL(Col_str("(Nc^2-1)[{1,3,4,2}(5,6)(7,8)]"), "(1 Nc^(2) + 1*-1)[{1,3,4,2}(5,6)(7,8)]");
  CHECK_EQUAL(Col_amp("[(1,2,3,4)]-1/Nc[(1,2)(3,4)]"), "[(1,2,3,4)] + 1*-1 Nc^(-1)[(1,2)(3,4)]");
}

TEST(section_8_neighbours) {
  Quark_line line("(2,3,4,4,5,1)");
  line.contract_neighboring_gluons();
  line.normal_order();
  CHECK(line == Quark_line("CF(1,2,3,5)"));
}

TEST(section_8_library_class) {
  const Col_functions functions;
  const Col_str split("[{1,3,4,2}(5,6)]");
  const Col_str joined("[{1,3,4,5,6,2}]");
  CHECK_CLOSE(functions.cnum_num(Monomial()), 1);
  CHECK(functions.scalar_product(split, joined) == Polynomial("TR Nc CF^3"));
  CHECK(functions.scalar_product(Col_amp(split), Col_amp(joined)) == Polynomial("TR Nc CF^3"));
  CHECK(functions.exchange_gluon(split, 3, 6) ==
        Col_amp("-TR[{1,5,6,3,4,2}] + TR[{1,3,5,6,4,2}] + TR[{1,6,5,3,4,2}] - TR[{1,3,6,5,4,2}]"));
  CHECK(functions.color_correlator(split, 1, 4) == Polynomial("TR^2 Nc CF^3 + TR^3 CF^2"));
  CHECK(functions.emit_gluon(split, 3, 7) == Col_amp("[{1,3,7,4,2}(5,6)] - [{1,7,3,4,2}(5,6)]"));
}

TEST(section_8_basis_for_two_quark_pairs) {
  Trace_basis basis;
  basis.create_basis(2, 2);
  std::string vectors;
  for (const Col_amp& vector : basis.cb) vectors += text(vector);
  CHECK_EQUAL(vectors,
              "[{1,5,6,2}{3,4}][{1,5,6,4}{3,2}][{1,6,5,2}{3,4}][{1,6,5,4}{3,2}][{3,5,6,2}{1,4}][{3,5,6,4}{1,2}]"
              "[{3,6,5,2}{1,4}][{3,6,5,4}{1,2}][{1,5,2}{3,6,4}][{1,5,4}{3,6,2}][{1,6,2}{3,5,4}][{1,6,4}{3,5,2}]"
              "[{1,2}{3,4}(5,6)][{1,4}{3,2}(5,6)]");
  CHECK_EQUAL(Trace_basis(2, 2, 0).size(), 12);
}

TEST(appendix_string_constructors) {
  CHECK_EQUAL(Monomial("-(20*TR^5)/Nc"), "1*-20 TR^(5) Nc^(-1)");
  CHECK(Monomial("-20 TR^(5)/Nc") == Monomial("-(20*TR^5)/Nc"));
  CHECK_EQUAL(Monomial("20 / TR^(-5)Nc^(1) CF^(3)"), "20 TR^(5) Nc^(-1) CF^(-3)");
  CHECK(Monomial("") == Monomial());
  CHECK_CLOSE(value(Polynomial("(-20*TR^(5))/Nc + 28*Nc*TR^(5) - 10*Nc^3*TR^(5)")), (-20.0 / 3 + 84 - 270) / 32);
  CHECK_EQUAL(Quark_line("5*TR*Nc^2 {1,6,7,2}"), "5 TR Nc^(2){1,6,7,2}");
  CHECK_EQUAL(Col_str("Nc*TR^(3) [{1,2,3,4}(5,6)(7,8)]"), "1 TR^(3) Nc[{1,2,3,4}(5,6)(7,8)]");
  CHECK_EQUAL(Col_amp("Nc*[(1,3,4,2)]+1/Nc [(1,4)(3,2)]"), "1 Nc[(1,3,4,2)] + 1 Nc^(-1)[(1,4)(3,2)]");
}
