#include "check.h"

#define CHECK_ROUND_TRIP(Class, source)   \
  {                                       \
    const Class written = source;         \
    Class read;                           \
    written.write_out_##Class("scratch"); \
    read.read_in_##Class("scratch");      \
    CHECK(read == written);               \
  }

TEST(values_survive_their_files){
    CHECK_ROUND_TRIP(Monomial, Monomial("-3 TR^2/Nc") * (1.0 / 7))
        CHECK_ROUND_TRIP(Polynomial, Polynomial("Nc^2 - CF") * cnum(0.1, -1e-20))
            CHECK_ROUND_TRIP(Poly_vec, (poly_vec{Polynomial("Nc - 1"), Polynomial(0), Polynomial(0.25)}))
                CHECK_ROUND_TRIP(Poly_matr, Trace_basis(1, 3).color_gamma(1, 4))
                    CHECK_ROUND_TRIP(Quark_line, Quark_line("(Nc - 1){1,3,2}"))
                        CHECK_ROUND_TRIP(Col_str, Col_str("2 [Nc(4,5){1,3,2}]"))
                            CHECK_ROUND_TRIP(Col_amp, Col_amp("[(1,2,3)] - 1/Nc [(1,3,2)]"))}

TEST(numbers_survive_their_files) {
  const Col_functions functions;
  const dmatr matrix{{1.0 / 3, 0, -1e-20}, {1e30, 1e-3 / 7, -2}};
  functions.write_out_dmatr(matrix, "scratch");
  CHECK(functions.read_in_dmatr("scratch") == matrix);
  functions.write_out_dvec(matrix[1], "scratch");
  CHECK(functions.read_in_dvec("scratch") == matrix[1]);
}

TEST(a_basis_and_its_matrices_survive_their_default_files) {
  Trace_basis written(2, 2);
  written.leading_scalar_product_matrix();
  written.write_out_Col_basis();
  written.write_out_d_spm();
  written.write_out_P_spm();
  written.write_out_leading_d_spm();
  written.write_out_leading_P_spm();
  Trace_basis read;
  read.read_in_Col_basis(written.basis_file_name());
  read.read_in_Col_basis();
  read.read_in_d_spm();
  read.read_in_P_spm();
  read.read_in_leading_d_spm();
  read.read_in_leading_P_spm();
  CHECK(read.nq == 2 && read.ng == 2 && read.cb == written.cb);
  CHECK(read.d_spm == written.d_spm && read.leading_d_spm == written.leading_d_spm);
  CHECK(read.P_spm == written.P_spm && read.leading_P_spm == written.leading_P_spm);
}

TEST(a_gluon_basis_file_spells_the_conjugates_out) {
  Tree_level_gluon_basis(3).write_out_Col_basis();
  CHECK_EQUAL(content_of("ColorResults/CF_TGB_q_0_g_3"), "0      [(1,2,3)] - [(1,3,2)]\n");
  Tree_level_gluon_basis read;
  read.read_in_Col_basis("ColorResults/CF_TGB_q_0_g_3");
  CHECK_EQUAL(read.at(0), "[(1,2,3)]");
}

TEST(default_names_carry_the_parameters) {
  Orthogonal_basis basis;
  basis.read_in_Col_basis(file_with("# a singlet\n0 [{1,2}(3,4)]\n"));
  basis.Col_fun.set_Nc(4);
  basis.Col_fun.set_TR(1);
  basis.Col_fun.set_full_CF(true);
  CHECK_EQUAL(basis.basis_file_name(), "ColorResults/CF_OB_q_1_g_2_Nc_4_TR_1");
  CHECK_EQUAL(basis.spm_file_name(true, true), "ColorResults/CF_OB_P_spm_q1_g2_l_cff_Nc_4_TR_1");
  basis.scalar_product_matrix();
  basis.write_out_diagonal_d_spm();
  basis.write_out_diagonal_P_spm();
  CHECK_EQUAL(content_of("ColorResults/CF_OB_diagonal_d_spm_q1_g2_cff_Nc_4_TR_1"), "{60}");
  CHECK_EQUAL(content_of(basis.diagonal_spm_file_name(false, true)), "{1 TR Nc^(2) CF}");
}

TEST(a_file_name_need_not_be_utf8) {
  Polynomial("Nc").write_out_Polynomial("caf\xe9");
  CHECK_EQUAL(content_of("caf\xe9"), "1 Nc");
  CHECK_THROWS(Polynomial().read_in_Polynomial("no caf\xe9"), "cannot read no caf");
}

TEST(whatever_matrix_is_written_reads_back) {
  const Col_functions functions;
  const double infinity = std::numeric_limits<double>::infinity();
  functions.write_out_dmatr({{1, std::nan("")}, {}, {-infinity}}, "scratch");
  const dmatr read = functions.read_in_dmatr("scratch");
  CHECK(read.size() == 3 && std::isnan(read[0].at(1)) && read[1].empty() && read[2] == dvec{-infinity});

  Poly_matr written;
  written.pm = {poly_vec{Polynomial("Nc"), Polynomial("-CF")}, poly_vec{Polynomial("TR")}};
  written.pm[0].pv[1].poly[0].cnum_part = cnum(INFINITY, NAN);
  written.pm[1].pv[0].poly[0].cnum_part = NAN;
  written.write_out_Poly_matr("scratch");
  Poly_matr polynomials;
  polynomials.read_in_Poly_matr("scratch");
  CHECK(polynomials.at(1).size() == 1 && polynomials.at(1).at(0).at(0).pow_TR == 1);
  CHECK(std::isnan(value(polynomials.at(1).at(0)).real()) && std::isnan(value(polynomials.at(0).at(1)).imag()));
}

TEST(a_basis_that_is_not_finite_is_neither_written_nor_read) {
  Col_basis basis;
  basis.append(Col_amp("[{1,2}]") * static_cast<double>(NAN));
  CHECK_THROWS(basis.write_out_Col_basis("scratch"), "not finite");
  CHECK_THROWS(basis.read_in_Col_basis(file_with("0 inf [{1,2}]")), "not finite");
}

TEST(any_integer_is_a_parton) {
  Col_basis basis;
  basis.append(Col_amp("[{0,-1}(-2,5000)]"));
  basis.write_out_Col_basis("scratch");
  basis.read_in_Col_basis("scratch");
  CHECK_CLOSE(square(basis.at(0)), 6);
}
