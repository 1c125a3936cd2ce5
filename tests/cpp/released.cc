// Files that a release wrote must always read back.
#include "check.h"

namespace {

std::string released(const std::string& name) { return RELEASED "/cf945f3/files/" + name; }

}  // namespace

#define CHECK_READS(Class, name, expected) \
  do {                                     \
    Class read;                            \
    read.read_in_##Class(released(name));  \
    CHECK(read == (expected));             \
  } while (false)

TEST(values_read_back) {
  CHECK_READS(Monomial, "monomial.txt", Monomial("-3 TR^2/Nc") * (1.0 / 7));
  CHECK_READS(Polynomial, "polynomial.txt", Polynomial("Nc^2 - CF") * cnum(0.1, -1e-20));
  CHECK_READS(Poly_vec, "poly_vec.txt", Poly_vec(poly_vec{Polynomial("Nc - 1"), Polynomial(0), Polynomial(0.25)}));
  CHECK_READS(Poly_matr, "gamma.txt", Trace_basis(1, 2).color_gamma(1, 4));
  CHECK_READS(Quark_line, "line.txt", Quark_line("(Nc - 1){1,3,2}"));
  CHECK_READS(Col_str, "structure.txt", Col_str("2 [Nc(4,5){0,3,-1}]"));
  CHECK_READS(Col_amp, "amplitude.txt", Col_amp("[(1,2,3)] - 1/Nc [(1,3,2)]"));
  CHECK(Col_functions().read_in_dvec(released("dvec.txt")) == (dvec{1.0 / 3, 1e30, -1e-20}));
}

TEST(a_basis_and_its_matrices_read_back) {
  Trace_basis made(1, 2);
  made.scalar_product_matrix();
  Trace_basis read;
  read.read_in_Col_basis(released("trace.basis"));
  read.read_in_d_spm(released("matrix.txt"));
  read.read_in_P_spm(released("symbolic.txt"));
  CHECK(read.cb == made.cb && read.d_spm == made.d_spm && read.P_spm == made.P_spm);
}

TEST(entries_that_are_not_finite_read_back) {
  const dmatr read = Col_functions().read_in_dmatr(released("not_finite.txt"));
  CHECK(std::isnan(read[0][0]) && read[0][1] == 1 && read[1] == (dvec{INFINITY, -INFINITY}));
}

TEST(ragged_rows_read_back_with_the_line_that_the_error_names) {
  const std::string mark = "(* rows differ in length *)";
  CHECK_THROWS(Col_functions().read_in_dmatr(released("ragged.txt")), "end the file with " + mark);
  CHECK(Col_functions().read_in_dmatr(file_with(content_of(released("ragged.txt")) + mark)) == (dmatr{{1}, {2, 3}}));
}
