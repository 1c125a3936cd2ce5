// Contraction in different orders, and emission against exchange.
#include "check.h"

namespace {

std::vector<Trace_basis> small_bases() { return {{0, 4}, {0, 5}, {1, 3}, {2, 2}, {3, 1}}; }

/// Repeats some steps until nothing is left to contract.
template <class Steps> cnum contracted_by(Col_amp closed, Steps steps) {
  for (int round = 0; round < 20 && !closed.empty(); ++round) {
    steps(closed);
    closed.contract_a_gluon();
  }
  CHECK(closed.empty());
  return value(closed.Scalar);
}

}  // namespace

TEST(the_order_of_contractions_does_not_matter) {
  for (const Trace_basis& basis : small_bases())
    for (uint i = 0; i < basis.size(); i += 3)
      for (const Col_amp& ket : basis.cb) {
        const cnum expected = value(basis.Col_fun.scalar_product(basis.cb[i], ket));
        Col_amp closed;
        closed.contract_quarks(basis.cb[i], ket);
        CHECK(closed.gluons_only());
        CHECK_CLOSE(contracted_by(closed, [](Col_amp&) {}), expected);
        CHECK_CLOSE(contracted_by(closed, [](Col_amp& a) { a.contract_2_rings(); }), expected);
        CHECK_CLOSE(contracted_by(closed, [](Col_amp& a) { a.contract_next_neighboring_gluons(); }), expected);
        CHECK_CLOSE(contracted_by(closed, [](Col_amp& a) { a.contract_Quark_line_gluons(); }), expected);
        closed.contract_all_gluons();
        CHECK_CLOSE(value(closed.Scalar), expected);
      }
}

TEST(exchange_is_emission_twice_with_the_quark_sign) {
  const Col_functions functions;
  for (const Trace_basis& basis : small_bases()) {
    const int partons = 2 * basis.nq + basis.ng;
    const Col_amp bra = basis.cb[1] + basis.cb.back() * 3;
    for (const Col_amp& ket : basis.cb)
      for (int i = 1; i <= partons; ++i)
        for (int j = 1; j <= partons; ++j) {
          const double sign = (ket.at(0).find_kind(i) == "q") == (ket.at(0).find_kind(j) == "q") ? 1 : -1;
          const Polynomial twice =
              functions.scalar_product(functions.emit_gluon(bra, i, 77), functions.emit_gluon(ket, j, 77));
          CHECK_CLOSE(value(functions.scalar_product(bra, functions.exchange_gluon(ket, i, j))), sign * value(twice));
        }
  }
}

TEST(single_steps_on_a_line) {
  Quark_line line("(5,1,2,1,2,7,3,4,3,6)");
  line.contract_next_neighboring_gluons(0);
  CHECK_EQUAL(line.size(), 10);
  line.contract_next_neighboring_gluons(1);
  CHECK_EQUAL(line, "1*-1 TR Nc^(-1) CF(5,7,3,4,3,6)");
  const auto parts = Quark_line("Nc(1,2,3,4,2,5)").split_Quark_line(1, 4);
  CHECK_EQUAL(text(parts.first) + text(parts.second), "1 Nc(1,5)(3,4)");
  Quark_line round("(1,3,4,1)");
  round.contract_neighboring_gluons();
  CHECK_EQUAL(round, "1 CF(3,4)");
}

TEST(rings_and_empty_structures) {
  Col_amp amplitude("[(){}(3,2)] + [(1)(2,3)] + Nc[]");
  amplitude.remove_1_rings();
  amplitude.remove_0_rings();
  amplitude.remove_empty_Col_strs();
  amplitude.normal_order_col_strs();
  CHECK_EQUAL(amplitude, "1 Nc + 1 Nc[(2,3)]");
}

TEST(splitting_and_renumbering) {
  const Col_functions functions;
  const Col_amp split = functions.split_gluon(Col_str("[{1,4,3,2}]"), 3, 5, 6);
  CHECK(split == Col_amp("-TR/Nc [{1,4,2}{5,6}] + TR [{1,4,6}{5,2}]"));
  CHECK(functions.rename_partons(split, functions.default_parton_numbers(split.at(0), 3, 5, 6)) ==
        Col_amp("-TR/Nc [{1,5,2}{3,4}] + TR [{1,5,4}{3,2}]"));
  Col_str a("[(4,3,5)]");
  Col_str b("2[(3,4,5)]");
  Col_basis().rename_indices(a, b);
  CHECK_EQUAL(text(a) + text(b), "[(1,2,3)]2[(2,1,3)]");
}
