// The Herwig plugin's tables, against the same algebra done with the classes.
#include <numeric>

#include "../../cpp/herwig/Matchbox_tables.h"
#include "check.h"

using cfrs::Matchbox_tables;

namespace {

std::vector<int> legs_of(int nq, int ng) {
  std::vector<int> legs;
  for (int pair = 0; pair < nq; ++pair) legs.insert(legs.end(), {3, -3});
  legs.insert(legs.end(), ng, 8);
  return legs;
}

/// Checks a radiation's table, given the amplitude of each old vector with partons already renamed.
template <class Radiate>
void check_radiation(const Trace_basis& before, Trace_basis after, std::size_t emitter, std::size_t k, std::size_t l,
                     const Matchbox_tables::Renaming& others, Radiate radiate) {
  Matchbox_tables tables;
  for (uint b = 0; b < before.size(); ++b) {
    const dvec expected = after.Col_fun.double_num(after.decompose(radiate(before.cb[b])));
    for (uint a = 0; a < after.size(); ++a)
      CHECK_CLOSE(
          tables.radiation(emitter, a, b, legs_of(after.nq, after.ng), legs_of(before.nq, before.ng), k, l, others),
          expected[a]);
  }
}

}  // namespace

TEST(sizes_and_lists) {
  Matchbox_tables tables;
  CHECK_EQUAL(tables.size(legs_of(2, 2)), 14);
  CHECK_EQUAL(tables.size(std::vector<int>{0, 8, -3, 0, 3}), 1);
  CHECK(tables.basis_list(legs_of(1, 2)) == (std::map<std::size_t, Matchbox_tables::Lines>{
                                                {0, {{0, 2, 3, 1}}}, {1, {{0, 3, 2, 1}}}, {2, {{0, 1}, {2, 3}}}}));
}

TEST(scalar_products_with_processes_in_turn) {
  Matchbox_tables tables;
  std::vector<Trace_basis> bases{{0, 5}, {2, 3}};
  for (Trace_basis& basis : bases) basis.leading_scalar_product_matrix();
  for (uint a = 0; a < 44; ++a)
    for (uint b = 0; b < 44; ++b)
      for (const Trace_basis& basis : bases) {
        CHECK_CLOSE(tables.scalar_product(a, b, legs_of(basis.nq, basis.ng), false), basis.d_spm[a][b]);
        CHECK_CLOSE(tables.scalar_product(a, b, legs_of(basis.nq, basis.ng), true), basis.leading_d_spm[a][b]);
      }
}

TEST(emission_with_relabelled_legs) {
  const Col_functions functions;
  // Gluon 3 emits, and becomes leg 4; the new gluon is leg 2.
  check_radiation({1, 2}, {1, 3}, 2, 4, 2, {{0, 0}, {1, 1}, {3, 3}}, [&](const Col_amp& vector) {
    return functions.rename_partons(functions.emit_gluon(vector, 3, 9), {{1, 1}, {2, 2}, {3, 5}, {4, 4}, {9, 3}});
  });
  // Backward evolution: the gluon is named first, and the two quarks trade places.
  check_radiation({2, 1}, {2, 2}, 0, 4, 2, {{1, 1}, {2, 0}, {3, 3}, {4, 5}}, [&](const Col_amp& vector) {
    return functions.rename_partons(functions.emit_gluon(vector, 1, 9),
                                    {{1, 3}, {2, 2}, {3, 1}, {4, 4}, {5, 6}, {9, 5}});
  });
}

TEST(splitting_in_either_order) {
  const Col_functions functions;
  const auto split = [&](const Col_amp& vector) {
    return functions.rename_partons(functions.split_gluon(vector, 4, 8, 9),
                                    {{1, 1}, {2, 2}, {3, 6}, {5, 5}, {8, 3}, {9, 4}});
  };
  const Matchbox_tables::Renaming others{{0, 0}, {1, 1}, {2, 5}, {4, 4}};
  check_radiation({1, 3}, {2, 2}, 3, 2, 3, others, split);
  check_radiation({1, 3}, {2, 2}, 3, 3, 2, others, split);
}

TEST(one_object_tells_similar_questions_apart) {
  Matchbox_tables tables;
  const auto ask = [&](std::size_t k, std::size_t l, std::size_t other) {
    return tables.radiation(0, 0, 0, legs_of(1, 2), legs_of(1, 1), k, l, {{1, 1}, {2, other}});
  };
  CHECK_CLOSE(ask(0, 2, 3), 1);
  CHECK_CLOSE(ask(0, 3, 2), 0);
  CHECK_CLOSE(ask(2, 0, 3), 1);
}

TEST(connections_go_round_a_trace_but_not_an_open_line) {
  Matchbox_tables tables;
  const std::vector<int> legs = legs_of(1, 2);
  CHECK(tables.connected(legs, 0, 2, 0) && tables.connected(legs, 3, 1, 0));
  CHECK(!tables.connected(legs, 2, 0, 0) && !tables.connected(legs, 1, 0, 0));
  CHECK(tables.connected(legs, 2, 3, 2) && tables.connected(legs, 3, 2, 2));
}

TEST(index_changes) {
  CHECK(Matchbox_tables().index_change(legs_of(1, 2), {{0, 0}, {1, 1}, {2, 3}, {3, 2}}) ==
        (Matchbox_tables::Renaming{{0, 1}, {1, 0}, {2, 2}}));
}

TEST(refusals_name_the_process) {
  Matchbox_tables tables;
  CHECK_THROWS(tables.size(std::vector<int>{6, -6, 8}), "colours (6 6bar 8): a trace basis has no sextets");
  CHECK_THROWS(tables.size(std::vector<int>{3, 3, 3}), "colours (3 3 3)");
  CHECK_THROWS(tables.size(legs_of(1, 10)), "(3 3bar 8 8 8 8 8 8 8 8 8 8): the scalar product matrix");
  CHECK_THROWS(tables.scalar_product(0, 3, legs_of(1, 2), false),
               "no basis vector 3 in the process with colours (3 3bar 8 8)");
  CHECK_THROWS(tables.index_change(legs_of(1, 1), {{0, 1}, {1, 0}, {2, 2}}), "which is not in the basis");
  CHECK_THROWS(tables.radiation(0, 0, 0, legs_of(1, 1), legs_of(1, 0), 0, 2, {}), "no new number for parton 2");
}

TEST(a_process_is_checked_with_its_first_two_legs_coming_in) {
  cfrs::Matchbox_tables::require_served({3, 3, 3, 0, 3, 8});
  CHECK_THROWS(cfrs::Matchbox_tables::require_served({3, -3, 6, -6}), "(3 3bar 6 6bar): a trace basis has no sextets");
  CHECK_THROWS(cfrs::Matchbox_tables::require_served({3, 8, -3}), "as many triplets");
}
