#include "Matchbox_tables.h"

#include <atomic>
#include <mutex>
#include <tuple>

#include "../bridge/call.h"
#include "colorfull/src/ffi/matchbox.rs.h"

using ColorFull::Error;

namespace cfrs {
namespace {

/// Held while any table is made. Looking up in a finished table needs no lock.
std::mutex making;

std::string name_of(const std::vector<int>& legs) {
  std::string name;
  for (const int colour : legs)
    name += (name.empty() ? "" : " ") + std::to_string(std::abs(colour)) + (colour < -1 ? "bar" : "");
  return "the process with colours (" + name + ")";
}

template <class Make> auto make_for(const std::string& process, Make make) -> decltype(make()) {
  const std::lock_guard<std::mutex> lock(making);
  try {
    return make();
  } catch (const std::exception& error) {
    throw Error("ColorFullRs cannot serve " + process + ": " + error.what());
  }
}

/// For legs that all go out.
std::pair<std::size_t, std::size_t> pairs_and_gluons(const std::vector<int>& legs) {
  const auto count = [&](int colour) { return static_cast<std::size_t>(std::count(legs.begin(), legs.end(), colour)); };
  if (count(6) + count(-6) > 0) throw Error("a trace basis has no sextets");
  if (count(1) > 0) throw Error("a leg is coloured, but has no representation");
  if (count(3) != count(-3)) throw Error("a trace basis needs as many triplets as antitriplets");
  return {count(3), count(8)};
}

std::vector<std::size_t> flattened(const Matchbox_tables::Renaming& renaming) {
  std::vector<std::size_t> legs;
  for (const auto& pair : renaming) legs.insert(legs.end(), {pair.first, pair.second});
  return legs;
}

rust::Slice<const std::size_t> slice_of(const std::vector<std::size_t>& legs) { return {legs.data(), legs.size()}; }

/// `++place`. Herwig hands over its map for every entry, and libstdc++ would make a library call of each step.
void step(Matchbox_tables::Renaming::const_iterator& place) {
#if defined(__GLIBCXX__) && !defined(_GLIBCXX_DEBUG)
  auto* node = place._M_node;
  if (node->_M_right != nullptr) {
    node = node->_M_right;
    while (node->_M_left != nullptr) node = node->_M_left;
    place._M_node = node;
    return;
  }
  if (node->_M_parent->_M_left == node) {
    place._M_node = node->_M_parent;
    return;
  }
#endif
  ++place;
}

/// For each column, the rows that are not zero and their entries.
using Sparse_matrix = std::vector<std::vector<std::pair<int, double>>>;

Sparse_matrix columns_of(const rust::Vec<Entry>& entries, std::size_t columns) {
  Sparse_matrix matrix(columns);
  for (const Entry& entry : entries) matrix[entry.column].emplace_back(static_cast<int>(entry.row), entry.value);
  return matrix;
}

double entry_of(const Sparse_matrix& matrix, std::size_t row, std::size_t column) {
  for (const auto& entry : matrix[column])
    if (static_cast<std::size_t>(entry.first) == row) return entry.second;
  return 0;
}

}  // namespace

struct Matchbox_tables::Radiation {  // NOLINT(*-member-init): an aggregate, which its map zeroes
  const Process* before;
  const Process* after;
  std::size_t emitter, k, l;
  /// Old and new legs in turn.
  std::vector<std::size_t> others;
  /// For each vector, the vectors that it turns into and their coefficients.
  Sparse_matrix terms;

  bool has_others(const Renaming& renaming) const {
    if (2 * renaming.size() != others.size()) return false;
    const std::size_t* leg = others.data();
    for (auto pair = renaming.begin(); pair != renaming.end(); step(pair), leg += 2)
      if (pair->first != leg[0] || pair->second != leg[1]) return false;
    return true;
  }
};

struct Matchbox_tables::Process {
  Process(const std::vector<int>& legs, std::size_t quarks, std::size_t gluons)
      : name(name_of(legs)),
        leg_count(2 * quarks + gluons),
        basis(call(matchbox_basis, quarks, gluons)),
        structures(call(basis_structures, *basis)),
        leading(columns_of(call(leading_products, *basis), structures.size())) {}

  [[noreturn]] __attribute__((noinline)) void refuse(std::size_t index, const char* what) const {
    throw Error("there is no " + (what + (" " + std::to_string(index))) + " in " + name);
  }
  void require(std::size_t index, std::size_t count, const char* what) const {
    if (index >= count) refuse(index, what);
  }
  void require_vector(std::size_t index) const { require(index, size, "basis vector"); }

  __attribute__((noinline)) void make_products() {
    make_for(name, [&] {
      if (triangle != nullptr) return;
      values = call(product_values, *basis).data();
      triangle = call(product_indices, *basis).data();
    });
  }

  std::string name;
  std::size_t leg_count;
  rust::Box<MatchboxBasis> basis;
  ColorFull::col_amp structures;
  Sparse_matrix leading;
  std::size_t size = structures.size();

  // Made when they are first asked for. The atomic pointer is set last.
  const double* values = nullptr;
  std::atomic<const std::uint32_t*> triangle{nullptr};
  rust::Vec<std::uint8_t> connection_table;
  std::atomic<const std::uint8_t*> connected{nullptr};
  std::map<std::tuple<const Process*, std::size_t, std::size_t, std::size_t, Renaming>, Radiation> radiations;
  std::map<Renaming, Renaming> index_changes;
};

void Matchbox_tables::require_served(std::vector<int> legs) {
  const std::string name = name_of(legs);
  for (std::size_t leg = 0; leg < std::min<std::size_t>(legs.size(), 2); ++leg)
    if (std::abs(legs[leg]) == 3) legs[leg] = -legs[leg];
  make_for(name, [&] { return pairs_and_gluons(legs); });
}

Matchbox_tables::Process& Matchbox_tables::process_with(const std::vector<int>& legs) {
  // Never destroyed: Herwig's objects may still ask while the program ends.
  static auto& processes = *new std::map<std::pair<std::size_t, std::size_t>, std::unique_ptr<Process>>();
  return *make_for(name_of(legs), [&] {
    const std::pair<std::size_t, std::size_t> counts = pairs_and_gluons(legs);
    std::unique_ptr<Process>& process = processes[counts];
    if (!process) process.reset(new Process(legs, counts.first, counts.second));
    return process.get();
  });
}

std::size_t Matchbox_tables::size_of(const Process& process) { return process.size; }

std::map<std::size_t, Matchbox_tables::Lines> Matchbox_tables::lines_of(const Process& process) {
  std::map<std::size_t, Lines> list;
  for (const ColorFull::Col_str& structure : process.structures) {
    Lines lines;
    for (const ColorFull::Quark_line& line : structure.cs) {
      lines.emplace_back(line.ql.begin(), line.ql.end());
      for (std::size_t& parton : lines.back()) --parton;
    }
    list.emplace_hint(list.end(), list.size(), std::move(lines));
  }
  return list;
}

double Matchbox_tables::product_in(Process& process, std::size_t a, std::size_t b, bool is_large_Nc) {
  const std::size_t row = std::min(a, b), column = std::max(a, b);
  process.require_vector(column);
  if (is_large_Nc) return entry_of(process.leading, a, b);
  if (process.triangle == nullptr) process.make_products();
  return process.values[process.triangle[row * (2 * process.size - 1 - row) / 2 + column]];
}

bool Matchbox_tables::connected_in(Process& process, std::size_t colour, std::size_t anticolour, std::size_t a) {
  process.require_vector(a);
  process.require(std::max(colour, anticolour), process.leg_count, "leg");
  if (process.connected == nullptr)
    make_for(process.name, [&] {
      if (process.connected != nullptr) return;
      process.connection_table = call(connections, *process.basis);
      process.connected = process.connection_table.data();
    });
  return process.connected[(a * process.leg_count + colour) * process.leg_count + anticolour] != 0;
}

Matchbox_tables::Renaming Matchbox_tables::index_change_in(Process& process, const Renaming& new_legs) {
  return make_for(process.name, [&] {
    Renaming& change = process.index_changes[new_legs];
    if (change.empty())
      for (const std::size_t index : call(cfrs::index_change, *process.basis, slice_of(flattened(new_legs))))
        change.emplace_hint(change.end(), change.size(), index);
    return change;
  });
}

__attribute__((noinline)) const Matchbox_tables::Radiation* Matchbox_tables::radiation_for(
    Process& before, const Process& after, std::size_t emitter, std::size_t k, std::size_t l, const Renaming& others) {
  return make_for(before.name, [&] {
    Radiation& made = before.radiations[std::make_tuple(&after, emitter, k, l, others)];
    if (made.terms.empty()) {
      made = {&before, &after, emitter, k, l, flattened(others), {}};
      made.terms =
          columns_of(call(radiate, *before.basis, *after.basis, emitter, k, l, slice_of(made.others)), size_of(before));
    }
    return &made;
  });
}

double Matchbox_tables::radiation_in(Process& before, const Process& after, std::size_t emitter, std::size_t k,
                                     std::size_t l, const Renaming& others, std::size_t a, std::size_t b) {
  const Radiation* last = last_radiation_;
  if (last == nullptr || last->before != &before || last->after != &after || last->emitter != emitter || last->k != k ||
      last->l != l || !last->has_others(others))
    last = last_radiation_ = radiation_for(before, after, emitter, k, l, others);
  after.require_vector(a);
  before.require_vector(b);
  return entry_of(last->terms, a, b);
}

}  // namespace cfrs
