// Rust changes these objects where they lie. Seeded random ones, with empty containers, integers that overflow and
// arguments that are the object itself or a part of it, must keep their values. A refusal must change nothing.
#include <climits>
#include <functional>
#include <numeric>
#include <random>

#include "check.h"

namespace {

constexpr int rounds = 1500;

class Samples {
public:
  /// With `wild` powers, a product may be too large for an int.
  Samples(unsigned seed, bool wild) : engine_(seed), wild_(wild) {}

  int below(int limit) { return static_cast<int>(engine_() % static_cast<unsigned>(limit)); }
  int one_of(const std::vector<int>& choices) { return choices[below(static_cast<int>(choices.size()))]; }

  Monomial term() {
    Monomial made(one_of({0, 1, 1, -1, 2, -3, 46341, INT_MAX, INT_MIN}));
    for (int* power : {&made.pow_TR, &made.pow_Nc, &made.pow_CF})
      *power = wild_ && below(12) == 0 ? one_of({INT_MAX, INT_MIN, 1 << 30, INT_MAX - 1}) : below(4) - 1;
    if (below(3) == 0) made.cnum_part = cnum(below(5) - 2, below(3) * 0.25);
    return made;
  }

  Polynomial sum(const std::vector<int>& sizes = {0, 0, 1, 1, 2, 3, 7, 40}) {
    Polynomial made;
    if (below(2) == 0) made.poly.reserve(below(50));
    for (int count = one_of(sizes); count > 0; --count) made.append(term());
    return made;
  }

  /// The quark 1, the antiquark 2 and the gluons 3 and 4 are free, and some gluons from 5 on are summed.
  Col_str structure() {
    Col_str made;
    made.Poly = sum({0, 0, 1, 2});
    made.cs.resize(1 + below(3));
    for (Quark_line& line : made.cs) line.open = false;
    for (Quark_line& line : made.cs) line.Poly = sum({0, 0, 0, 1, 2});
    std::vector<int> gluons{3, 4};
    for (int summed = one_of({0, 0, 1, 2, 3}); summed > 0; --summed) gluons.insert(gluons.end(), 2, 4 + summed);
    for (const int gluon : gluons) {
      Quark_line& line = made.at(below(static_cast<int>(made.size())));
      line.insert(below(static_cast<int>(line.size()) + 1), gluon);
    }
    Quark_line& open = made.at(below(static_cast<int>(made.size())));
    open.open = true;
    open.prepend(1);
    open.append(2);
    return made;
  }

  Col_amp amplitude() {
    Col_amp made;
    for (int count = one_of({0, 1, 1, 2, 5}); count > 0; --count) {
      made.append(structure());
      if (below(4) == 0) made.append(made.at(0));
    }
    return made;
  }

private:
  std::mt19937 engine_;
  bool wild_;
};

/// Every member, even those that `==` and `<<` pass over.
std::string members(const Monomial& term) {
  std::ostringstream out;
  out.precision(17);
  out << term.int_part << term.cnum_part << term.pow_TR << ' ' << term.pow_Nc << ' ' << term.pow_CF << ';';
  return out.str();
}
template <class T> std::string members(const std::vector<T>& items);
std::string members(const Polynomial& sum) { return members(sum.poly); }
std::string members(const Poly_vec& vector) { return members(vector.pv); }
std::string members(const Quark_line& line) { return text(line.ql) + text(line.open) + members(line.Poly); }
std::string members(const Col_str& structure) { return members(structure.cs) + members(structure.Poly); }
std::string members(const Col_amp& amplitude) { return members(amplitude.ca) + members(amplitude.Scalar); }
template <class T> std::string members(const std::vector<T>& items) {
  std::string all = "[";
  for (const T& item : items) all += members(item);
  return all + "]";
}

/// A value in QCD, worked out here, and the sum of the sizes of its terms.
struct Value {
  cnum number;
  double size;
};
Value operator+(Value a, Value b) { return {a.number + b.number, a.size + b.size}; }
Value operator*(Value a, Value b) { return {a.number * b.number, a.size * b.size}; }
const Value minus_one{-1, 1};

Value value_of(const Monomial& term) {
  const cnum number = term.cnum_part * (term.int_part * std::pow(0.5, term.pow_TR) * std::pow(3.0, term.pow_Nc) *
                                        std::pow(4.0 / 3, term.pow_CF));
  return {number, std::abs(number)};
}

Value value_of(const Polynomial& sum) {
  Value total = sum.empty() ? Value{1, 1} : Value{0, 0};
  for (const Monomial& term : sum.poly) total = total + value_of(term);
  return total;
}

/// The scalar product with a fixed amplitude. The factors stay out of the contraction, so it sees no large integer.
Value value_of(Col_str structure) {
  Value factor = value_of(structure.Poly);
  if (factor.size == 0) return factor;
  structure.Poly.clear();
  for (Quark_line& line : structure.cs) {
    factor = factor * value_of(line.Poly);
    line.Poly.clear();
  }
  static const Col_amp probe("[{1,3,4,2}] + 2*[{1,4,3,2}] + 5*[{1,2}(3,4)]");
  const cnum product = value(Col_functions().scalar_product(probe, Col_amp(structure)));
  return factor * Value{product, 100 + std::abs(product)};
}

Value value_of(const Col_amp& amplitude) {
  Value total = value_of(amplitude.Scalar);
  for (const Col_str& term : amplitude.ca) total = total + value_of(term);
  return total;
}

template <class T> void check_value(const T& found, Value expected, const std::string& what) {
  const Value value = value_of(found);
  const bool holds = std::abs(value.number - expected.number) <= 1e-12 * (expected.size + value.size);
  record(holds, holds ? "" : what + " gives " + members(found), __FILE__, __LINE__);
}

template <class T> using Edits = std::vector<std::function<void(T&)>>;

std::function<void(Col_str&)> on_first_line(void (*edit)(Quark_line&)) {
  return [edit](Col_str& structure) {
    if (!structure.empty() && structure.at(0).size() != 1) edit(structure.at(0));
  };
}

const Edits<Polynomial> sum_edits{&Polynomial::simplify, &Polynomial::remove_CF, &Polynomial::normal_order};
const Edits<Col_str> structure_edits{
    &Col_str::normal_order,
    &Col_str::remove_1_rings,
    &Col_str::remove_0_rings,
    &Col_str::simplify,
    &Col_str::contract_next_neighboring_gluons,
    &Col_str::contract_2_rings,
    on_first_line([](Quark_line& line) { line.normal_order(); }),
    on_first_line([](Quark_line& line) { line.contract_neighboring_gluons(); }),
    on_first_line([](Quark_line& line) { line.contract_neighboring_gluons(1); }),
    on_first_line([](Quark_line& line) { line.contract_next_neighboring_gluons(); }),
    on_first_line([](Quark_line& line) { line.contract_next_neighboring_gluons(1); }),
};
const Edits<Col_amp> amplitude_edits{
    &Col_amp::normal_order_col_strs,
    &Col_amp::normal_order,
    &Col_amp::remove_1_rings,
    &Col_amp::remove_0_rings,
    &Col_amp::remove_empty_Col_strs,
    &Col_amp::collect_col_strs,
    &Col_amp::simplify,
    &Col_amp::contract_next_neighboring_gluons,
    &Col_amp::contract_2_rings,
    &Col_amp::contract_Quark_line_gluons,
    &Col_amp::contract_a_gluon,
    &Col_amp::contract_all_gluons,
};

/// Makes the edit, and says whether it was refused, which must leave the object as it was.
template <class T> bool is_refused(T& object, const std::function<void(T&)>& edit) {
  const std::string before = members(object);
  try {
    edit(object);
    return false;
  } catch (const Error& error) {
    CHECK_EQUAL(members(object), before);
    record(std::string(error.what()).find("internal") == std::string::npos, error.what(), __FILE__, __LINE__);
    return true;
  }
}

/// Some edits in a row on each sample, so that C++ and Rust take turns with the same allocations.
template <class T> void check_edits(const Edits<T>& edits, const std::function<T(Samples&)>& make) {
  int refusals = 0;
  for (const bool wild : {false, true}) {
    Samples samples(1, wild);
    for (int round = 0; round < rounds; ++round) {
      T object = make(samples);
      for (int step = 0; step < 3; ++step) {
        const int choice = samples.below(static_cast<int>(edits.size()));
        const T before = object;
        const bool refused = is_refused(object, edits[choice]);
        refusals += wild && refused ? 1 : 0;
        if (!wild) check_value(object, value_of(before), "edit " + text(choice) + " of " + members(before));
      }
    }
  }
  CHECK(refusals > 10);
}

/// An edit must not notice that its argument is the object, or a part of it.
template <class T> void check_alias(const T& sample, const std::function<void(T&, const T&)>& edit) {
  T aliased = sample, apart = sample;
  const bool refused = is_refused<T>(aliased, [&](T& object) { edit(object, object); });
  CHECK(is_refused<T>(apart, [&](T& object) { edit(object, sample); }) == refused);
  CHECK_EQUAL(members(aliased), members(apart));
}

}  // namespace

TEST(arithmetic_keeps_values_when_integers_overflow) {
  Samples samples(2, false);
  for (int round = 0; round < rounds; ++round) {
    const Polynomial a = samples.sum(), b = samples.sum();
    const Monomial term = samples.term(), other = samples.term();
    const Value x = value_of(a), y = value_of(b), z = value_of(term);
    check_value(term * other, z * value_of(other), "a product of terms");
    check_value(a + b, x + y, "a sum");
    check_value(a - b, x + minus_one * y, "a difference");
    check_value(a - term, x + minus_one * z, "a sum less a term");
    check_value(term - a, z + minus_one * x, "a term less a sum");
    check_value(a * b, x * y, "a product");
    check_value(a * term, x * z, "a multiple");
    Polynomial changed = a;
    check_value(((changed += term) *= term) += b, (x + z) * z + y, "assignments");

    const Col_str structure = samples.structure();
    const Col_amp amplitude = samples.amplitude();
    check_value(structure * a, value_of(structure) * x, "a multiple of a structure");
    check_value(amplitude * term, value_of(amplitude) * z, "a multiple of an amplitude");
    check_value(amplitude - structure, value_of(amplitude) + minus_one * value_of(structure),
                "an amplitude less a term");
  }
}

TEST(edits_keep_the_value_or_change_nothing) {
  check_edits<Polynomial>(sum_edits, [](Samples& samples) { return samples.sum(); });
  check_edits<Col_str>(structure_edits, &Samples::structure);
  check_edits<Col_amp>(amplitude_edits, &Samples::amplitude);
}

TEST(a_list_is_edited_whole_or_not_at_all) {
  Samples samples(3, true);
  int refusals = 0;
  for (int round = 0; round < rounds; ++round) {
    Poly_vec list;
    for (int count = samples.one_of({0, 1, 3, 70}); count > 0; --count) list.append(samples.sum({0, 1, 2}));
    Poly_vec singly = list;
    if (is_refused<Poly_vec>(list, &Poly_vec::remove_CF)) {
      ++refusals;
      continue;
    }
    for (Polynomial& entry : singly.pv) entry.remove_CF();
    CHECK_EQUAL(members(list), members(singly));
  }
  CHECK(refusals > 10 && refusals < rounds - 10);
}

TEST(an_argument_may_be_the_object_or_a_part_of_it) {
  for (const bool wild : {false, true}) {
    Samples samples(4, wild);
    for (int round = 0; round < rounds / 5; ++round) {
      check_alias<Monomial>(samples.term(), [](Monomial& a, const Monomial& b) { a *= b; });

      const Polynomial sum = samples.sum();
      check_alias<Polynomial>(sum, [](Polynomial& a, const Polynomial& b) { a += b; });
      check_alias<Polynomial>(sum, [](Polynomial& a, const Polynomial& b) { a *= b; });
      if (!sum.empty()) {
        check_alias<Polynomial>(sum, [](Polynomial& a, const Polynomial& b) { a += b.at(0); });
        check_alias<Polynomial>(sum, [](Polynomial& a, const Polynomial& b) { a *= b.at(0); });
      }

      const Col_str structure = samples.structure();
      check_alias<Quark_line>(structure.at(0), [](Quark_line& a, const Quark_line& b) { a.append(b.ql); });
      check_alias<Quark_line>(structure.at(0), [](Quark_line& a, const Quark_line& b) { a = a * b.Poly; });
      check_alias<Col_str>(structure, [](Col_str& a, const Col_str& b) { a = a * b; });
      check_alias<Col_str>(structure, [](Col_str& a, const Col_str& b) { a = a * b.at(0); });
      check_alias<Col_str>(structure, [](Col_str& a, const Col_str& b) { a.contract_quarks(b, b); });

      Col_amp amplitude = samples.amplitude();
      check_alias<Col_amp>(amplitude, [](Col_amp& a, const Col_amp& b) { a.contract_quarks(b, b); });
      amplitude.Scalar = samples.sum({0, 1, 2});
      check_alias<Col_amp>(amplitude, [](Col_amp& a, const Col_amp& b) { a += b; });
      check_alias<Col_amp>(amplitude, [](Col_amp& a, const Col_amp& b) { a *= b; });
      check_alias<Col_amp>(amplitude, [](Col_amp& a, const Col_amp& b) { a = a * b.Scalar; });
      if (!amplitude.empty()) check_alias<Col_amp>(amplitude, [](Col_amp& a, const Col_amp& b) { a += b.at(0); });
    }
  }
}

TEST(objects_with_nothing_in_them_are_edited_too) {
  Col_str no_lines, empty_lines;
  empty_lines.cs.resize(2);
  empty_lines.at(1).open = false;
  for (const auto& edit : amplitude_edits) {
    Col_amp amplitude = Col_amp(no_lines) + Col_amp(empty_lines) * 2;
    const cnum before = square(amplitude);
    edit(amplitude);
    CHECK_CLOSE(square(amplitude), before);
    amplitude = Col_amp();
    edit(amplitude);
    CHECK(amplitude == Col_amp());
  }
}
