#include "check.h"

namespace {

uint recursion(int nq, int ng) {
  std::vector<uint> sizes(2, Col_functions().factorial(nq));
  sizes[1] *= nq;
  for (int g = 2; g <= ng; ++g) sizes.push_back(sizes[g - 1] * (g - 1 + nq) + sizes[g - 2] * (g - 1));
  return sizes[ng];
}

Orthogonal_basis multiplets() {
  Orthogonal_basis basis;
  basis.append(Col_amp("[{1,2}(3,4)]"));
  basis.append(Col_amp("[{1,3,4,2}] + [{1,4,3,2}] - 2/Nc [{1,2}(3,4)]"));
  basis.append(Col_amp("[{1,3,4,2}] - [{1,4,3,2}]"));
  return basis;
}

void compare_with_and_without_memoisation(Col_basis& basis) {
  basis.scalar_product_matrix();
  const Poly_matr polynomials = basis.P_spm;
  const dmatr numbers = basis.d_spm;
  basis.scalar_product_matrix_no_mem();
  CHECK(basis.P_spm == polynomials && basis.d_spm == numbers);
  basis.scalar_product_matrix_num();
  CHECK(basis.P_spm.empty() && basis.d_spm == numbers);
  basis.scalar_product_matrix_num_no_mem();
  CHECK(basis.d_spm == numbers && numbers.size() == basis.size());
}

class Doubling : public Col_basis {
public:
  Poly_vec decompose(const Col_amp& amplitude) override { return Trace_basis(1, 2).decompose(amplitude * 2); }

protected:
  Polynomial ij_entry(int i, int j) const override { return Col_basis::ij_entry(i, j) * 2; }
  std::ostream& write_out_Col_basis_to_stream(std::ostream& out) const override { return out << "doubling"; }
};

}  // namespace

TEST(sizes_follow_the_recursion) {
  for (int nq = 0; nq <= 4; ++nq)
    for (int ng = nq == 0 ? 2 : 0; nq + ng <= 7; ++ng) {
      const Trace_basis basis(nq, ng);
      CHECK_EQUAL(basis.size(), recursion(nq, ng));
      CHECK(basis.n_quark_check() == nq && basis.n_gluon_check() == ng);
    }
  for (int ng = 3; ng <= 8; ++ng) CHECK_EQUAL(Tree_level_gluon_basis(ng).size(), Col_functions().factorial(ng - 1) / 2);
}

TEST(memoisation_changes_nothing) {
  for (Trace_basis basis : std::vector<Trace_basis>{{0, 6}, {1, 4}, {2, 3, 0}, {3, 2}})
    compare_with_and_without_memoisation(basis);
  Tree_level_gluon_basis gluons(6);
  compare_with_and_without_memoisation(gluons);
}

TEST(scalar_products_through_the_basis) {
  Trace_basis basis(1, 3);
  basis.scalar_product_matrix();
  const Col_amp a = Col_amp("[{1,3,4,5,2}] - Nc [(4,3){1,5,2}]") * cnum(1, 2);
  const Col_amp b("[{1,5,3,4,2}] + 2 [{1,2}(5,4,3)]");
  const cnum expected = value(basis.Col_fun.scalar_product(a, b));
  CHECK_CLOSE(value(basis.scalar_product(a, b)), expected);
  CHECK_CLOSE(basis.scalar_product_num(a, b), expected);
}

TEST(numerical_products_use_d_spm_as_it_stands) {
  for (std::size_t size : {1, 3, 4, 9, 24, 131}) {
    Col_basis basis;
    basis.cb.resize(size);
    const cvec u = some_amplitudes(size);
    const cvec v = some_amplitudes(size, 0.5);
    basis.d_spm.assign(size, dvec(size));
    cnum expected;
    cnum diagonal;
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j) {
        basis.d_spm[i][j] = std::cos(static_cast<double>(i * j));
        expected += std::conj(u[i]) * basis.d_spm[i][j] * v[j];
      }
      diagonal += std::conj(u[i]) * basis.d_spm[i][i] * v[i];
    }
    CHECK_CLOSE(basis.scalar_product_num(u, v), expected);
    CHECK_CLOSE(basis.scalar_product_num_diagonal(u, v), diagonal);
  }
}

TEST(results_follow_an_edited_basis) {
  Trace_basis basis(1, 2);
  std::swap(basis.cb[0], basis.cb[2]);
  basis.cb[1] = basis.cb[1] * 2;
  basis.cb[0].at(0) = Col_str("[(4,3){1,2}]");
  CHECK_EQUAL(basis.decompose(Col_amp("[{1,3,4,2}] + 3 [{1,4,3,2}] + Nc [{1,2}(3,4)]")), "{1 Nc, 0.5*3, 1}");
  CHECK_EQUAL(basis.new_vector_numbers(Col_str("[{1,3,2}]"), 3), "(2, 1)");
  CHECK_EQUAL(Trace_basis(1, 2, 0).decompose(Col_amp("[{1,2}(3,4)] + [{1,4,5,5,3,2}]")), "{0, 1 CF}");
}

TEST(both_forms_of_new_vector_numbers_describe_the_emission) {
  for (const auto& process : std::vector<std::pair<int, int>>{{0, 4}, {1, 3}, {2, 2}, {3, 1}}) {
    const Trace_basis before(process.first, process.second);
    Trace_basis after(process.first, process.second + 1);
    const int partons = 2 * before.nq + before.ng;
    for (int vector = 0; vector < static_cast<int>(before.size()); ++vector)
      for (int emitter = 1; emitter <= partons; ++emitter) {
        const std::pair<int, int> numbers = after.new_vector_numbers(before.at(vector).at(0), emitter);
        CHECK(after.new_vector_numbers(vector, emitter, 2) == numbers);
        // The answer is remembered now, and must still lose the vectors that a tree-level basis lacks.
        const int trees = static_cast<int>(Trace_basis(after.nq, after.ng, 0).size());
        const auto at_tree_level = [&](int number) { return number < trees ? number : -1; };
        CHECK(after.new_vector_numbers(vector, emitter, 0) ==
              std::make_pair(at_tree_level(numbers.first), at_tree_level(numbers.second)));
        Col_amp difference = before.Col_fun.emit_gluon(before.at(vector), emitter, partons + 1);
        if (numbers.first >= 0) difference = difference - after.at(numbers.first);
        if (numbers.second >= 0) difference += after.at(numbers.second);
        difference.simplify();
        CHECK(difference.empty());
      }
  }
}

TEST(leading_matrices) {
  Trace_basis basis(1, 2);
  basis.leading_scalar_product_matrix();
  CHECK(basis.leading_d_spm == (dmatr{{6.75, 0, 0}, {0, 6.75, 0}, {0, 0, 6.75}}));
  basis.Col_fun.set_full_CF(true);
  basis.leading_scalar_product_matrix();
  CHECK_EQUAL(basis.leading_P_spm.at(2), "{0, 0, 1 TR Nc^(2) CF}");
}

TEST(an_orthogonal_basis_projects) {
  Orthogonal_basis basis = multiplets();
  const Col_amp a = Col_amp("[{1,3,4,2}] + 2 [{1,2}(3,4)]") * cnum(0, 1);
  const Col_amp b("[{1,4,3,2}]");
  CHECK_EQUAL(basis.Col_fun.cnum_num(basis.decompose(a)), "{(0,2.33333), (0,0.5), (0,0.5)}");
  CHECK_CLOSE(value(basis.scalar_product(a, b)), cnum(0, -10.0 / 3));
  basis.scalar_product_matrix();
  CHECK_EQUAL(basis.diagonal_d_spm, "{6, 6.66667, 12}");
  CHECK(basis.P_spm.at(2, 2) == basis.diagonal_P_spm.at(2) && basis.d_spm[0][1] == 0);
  // The squares that were stored for the old order must not be used.
  std::swap(basis.cb[0], basis.cb[2]);
  CHECK_CLOSE(basis.scalar_product_num(a, b), cnum(0, -10.0 / 3));
  CHECK_EQUAL(basis.Col_fun.double_num(basis.color_gamma(3, 4).at(2)), "{0, 0, -3}");
}

TEST(a_derived_class_is_asked) {
  Doubling basis;
  basis.append(Trace_basis(1, 2).cb);
  basis.scalar_product_matrix_num_no_mem();
  CHECK_CLOSE(basis.d_spm[2][2], 12);
  CHECK_CLOSE(value(basis.color_gamma(3, 4).at(2, 2)), -6);
  basis.write_out_Col_basis("scratch");
  CHECK_EQUAL(content_of("scratch"), "doubling");
}

TEST(new_vectors_leave_no_matrix_of_the_old_ones) {
  Trace_basis(2, 0).write_out_Col_basis("pairs");
  const std::vector<void (*)(Trace_basis&)> replacements = {
      [](Trace_basis& basis) { basis.create_basis(2, 0); },
      [](Trace_basis& basis) { basis.read_in_Col_basis("pairs"); },
      [](Trace_basis& basis) { basis.clear(), basis.read_in_Col_basis("pairs"); },
      [](Trace_basis& basis) { basis.cb.clear(), basis.create_basis(2, 0); },
  };
  for (const auto replace : replacements) {
    Trace_basis basis(0, 3);
    basis.leading_scalar_product_matrix();
    replace(basis);
    CHECK(basis.P_spm.empty() && basis.d_spm.empty() && basis.leading_P_spm.empty() && basis.leading_d_spm.empty());
    basis.leading_scalar_product_matrix();
    CHECK_CLOSE(basis.scalar_product_num(Col_amp("[{1,2}{3,4}]"), Col_amp("[{1,2}{3,4}]")), 9);
  }

  Orthogonal_basis multiplets(0, 3);
  multiplets.scalar_product_matrix();
  multiplets.create_basis(2, 0);
  CHECK(multiplets.P_spm.empty() && multiplets.d_spm.empty());
  multiplets.read_in_Col_basis(file_with("0 [{1,2}{3,4}]\n1 [{1,5,2}{3,5,4}]"));
  CHECK_CLOSE(multiplets.scalar_product_num(cvec{1, 0}, cvec{1, 0}), 9);

  Tree_level_gluon_basis traces(4);
  traces.scalar_product_matrix();
  traces.create_basis(5);
  CHECK(traces.P_spm.empty() && traces.d_spm.empty());
}

TEST(a_tree_level_basis_reads_both_directions_of_a_trace) {
  Tree_level_gluon_basis basis(3);
  CHECK_CLOSE(basis.Col_fun.double_num(basis.decompose(basis.at(0)).at(0)), 1);
  CHECK_CLOSE(basis.Col_fun.double_num(basis.decompose(Col_amp("[(1,2,3)] - [(1,3,2)]")).at(0)), 1);
  CHECK_CLOSE(basis.Col_fun.double_num(basis.decompose(Col_amp("[(1,3,2)]")).at(0)), -0.5);
  CHECK_CLOSE(basis.Col_fun.double_num(basis.decompose(Col_amp("[d(1,2,3)]")).at(0)), 0);
}

TEST(gamma_does_not_depend_on_the_spelling_of_a_vector) {
  for (const char* text : {"0 [{1,3,5,4,5,2}]\n1 [{1,4,5,3,5,2}]", "0 [{1,3,4,2}] + 0 [{1,2}(3,4)]\n1 [{1,4,3,2}]",
                           "0 (Nc^2-1)*T(3,4,1,2)\n1 (Nc^2-1)*T(4,3,1,2)"}) {
    Trace_basis basis;
    basis.read_in_Col_basis(file_with(text));
    const dmatr gamma = basis.Col_fun.double_num(basis.color_gamma(1, 2));
    CHECK_CLOSE(gamma[0][0], -1.0 / 6);
    CHECK_CLOSE(gamma[0][1], 0);
  }
}

TEST(renaming_indices_takes_any_numbers) {
  std::string many;
  for (int gluon = 1; gluon < 70; ++gluon) many += std::to_string(-1000 * gluon) + ",";
  Col_str a("[(" + many + "7)]");
  Col_str b("[(7," + many + "500)]");
  Col_basis().rename_indices(a, b);
  CHECK(a.cs[0].ql.back() == 70 && b.cs[0].ql[0] == 70 && b.cs[0].ql[1] == 1 && b.cs[0].ql.back() == 71);
}

TEST(a_matrix_may_be_read_before_its_vectors) {
  Trace_basis written(2, 0);
  written.scalar_product_matrix();
  written.write_out_Col_basis("pairs");
  written.write_out_d_spm("products");
  Trace_basis emptied(0, 3);
  emptied.scalar_product_matrix();
  emptied.clear();
  for (Trace_basis basis : {Trace_basis(), emptied, Trace_basis(2, 0)}) {
    basis.read_in_d_spm("products");
    basis.read_in_Col_basis("pairs");
    CHECK(basis.d_spm == written.d_spm && basis.P_spm.empty());
  }
}

TEST(leading_goes_by_the_terms_as_they_are_written) {
  const Polynomial cancelling("Nc CF - TR Nc^2");
  CHECK_EQUAL(Col_functions().leading_Nc_pow(cancelling), 2);
  CHECK_CLOSE(value(Col_functions().leading(cancelling)), 0);
}
