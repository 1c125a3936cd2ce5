#include "check.h"

TEST(an_empty_polynomial_is_one) {
  CHECK_CLOSE(value(Polynomial()), 1);
  CHECK_CLOSE(value(Polynomial() + Polynomial()), 2);
  CHECK_CLOSE(value(Monomial(5) - Polynomial()), 4);
  CHECK((Polynomial() * Polynomial()).empty());
  CHECK_EQUAL(Polynomial() * cnum(0, 2), "(0,2)*1");
}

TEST(operators_keep_the_order_of_terms) {
  const Polynomial a("Nc + 1");
  CHECK_EQUAL(a * Polynomial("TR - 2"), "(1 TR Nc + 1*-2 Nc + 1 TR + 1*-2)");
  CHECK_EQUAL(Monomial("CF") - a, "(1*-1 Nc + 1*-1 + 1 CF)");
  CHECK_EQUAL(0.5 * a, "(0.5*1 Nc + 0.5*1)");
  CHECK(a != Polynomial("1 + Nc"));
}

TEST(an_operand_may_be_the_target) {
  Polynomial sum("Nc + 1");
  sum += sum;
  sum *= sum;
  CHECK_CLOSE(value(sum), 64);
  Col_amp amplitude("[(1,2)]");
  amplitude += amplitude;
  amplitude += amplitude.at(0);
  CHECK_CLOSE(square(amplitude), 18);
}

TEST(normal_order_goes_by_growth_with_Nc) {
  Polynomial sum("1 + TR + 2 + 0.5 + Nc + CF - 3");
  sum.normal_order();
  CHECK_EQUAL(sum, "(1 Nc + 1 CF + 2 + 1 TR + 1 + 0.5*1 + 1*-3)");
  CHECK(Monomial("CF") < Monomial("Nc"));
  CHECK(!(Monomial("Nc") < Monomial("Nc")));
}

TEST(vectors_and_matrices_treat_every_entry) {
  Poly_matr matrix;
  matrix.append(poly_vec{Polynomial("1 + CF + CF") * cnum(0, 1), Polynomial("Nc - Nc")});
  matrix.simplify();
  matrix.conjugate();
  matrix.remove_CF();
  matrix.normal_order();
  CHECK_EQUAL(matrix, "{\n{((0,-2)*1 TR Nc + (0,-1)*1 + (0,2)*1 TR Nc^(-1)),0}\n}\n");
  const Col_functions functions;
  CHECK_CLOSE(functions.cnum_num(matrix)[0][0], cnum(0, -11.0 / 3));
  CHECK_CLOSE(functions.Poly_matr_cnum_num(matrix).at(0, 0).at(0).cnum_part, cnum(0, -11.0 / 3));
}

TEST(the_large_Nc_limit_spans_the_whole_matrix) {
  Col_functions functions;
  Poly_matr matrix;
  matrix.append(poly_vec{Polynomial("Nc"), Polynomial()});
  matrix.append(poly_vec{Polynomial("Nc CF + TR"), Polynomial(0)});
  CHECK_EQUAL(functions.leading(matrix), "{\n{0,0},\n{1 TR Nc^(2),0}\n}\n");
  CHECK_EQUAL(functions.leading_Nc_pow(matrix.at(0)), 1);
  functions.set_full_CF(true);
  CHECK_EQUAL(functions.leading(matrix.at(1, 0)), "1 Nc CF");
}

TEST(CF_follows_Nc_and_TR_but_can_be_set_alone) {
  Col_functions functions;
  functions.set_Nc(5);
  functions.set_TR(1);
  CHECK_CLOSE(functions.get_CF(), 4.8);
  functions.set_CF(7);
  CHECK_CLOSE(functions.double_num(Polynomial("Nc CF")), 35);
}

TEST(streams_choose_the_digits) {
  std::ostringstream out;
  out.precision(3);
  out << Monomial(2.0 / 3) << std::fixed << ' ' << dvec{12.5} << std::scientific << ' ' << Monomial(1250.0);
  CHECK_EQUAL(out.str(), "0.667*1 {12.500} 1.250e+03");
}
