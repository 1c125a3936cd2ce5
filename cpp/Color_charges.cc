#include "ColorFull/Core/Color_charges.h"

#include "bridge/charges.h"
#include "bridge/multiplets.h"

namespace ColorFull {

using namespace cfrs;

namespace {

cvec joined_rows(const cmatr& rows, const char* row_name) {
  cvec entries;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (rows[row].size() != rows[0].size())
      throw Error(row_name + (" " + std::to_string(row)) + " has " + std::to_string(rows[row].size()) +
                  " entries, but the first has " + std::to_string(rows[0].size()));
    or_refuse([&] { entries.insert(entries.end(), rows[row].begin(), rows[row].end()); });
  }
  return entries;
}

std::vector<dmatr> cube_at(const double* entries, std::size_t side) {
  std::vector<dmatr> matrices(side);
  for (std::size_t index = 0; index < side; ++index) matrices[index] = matrix_at(entries + index * side * side, side);
  return matrices;
}

void write_many(const ColorCharges& charges, bool exponentiates, const cnum* v, std::size_t count, const cnum* c,
                std::size_t c_count, cnum* results) {
  as_errors([&] {
    call(run_many, charges, exponentiates, reinterpret_cast<const double*>(v), count,
         reinterpret_cast<const double*>(c), c_count, reinterpret_cast<double*>(results));
  });
}

std::vector<cvec> many(const ColorCharges& charges, bool exponentiates, const std::vector<cvec>& v,
                       const std::vector<cmatr>& c) {
  return or_refuse([&] {
    const std::size_t size = charges.size(), partons = charges.partons();
    const cvec states = joined_rows(v, "state");
    if (!v.empty()) require_count(v[0].size(), size, "the length of the state");
    cvec matrices, results(states.size());
    for (const cmatr& matrix : c) {
      require_count(matrix.size(), partons, "the number of rows of c");
      for (const cvec& row : matrix) {
        require_count(row.size(), partons, "the number of columns of c");
        matrices.insert(matrices.end(), row.begin(), row.end());
      }
    }
    write_many(charges, exponentiates, states.data(), v.size(), matrices.data(), c.size(), results.data());
    std::vector<cvec> rows;
    for (std::size_t at = 0; at < results.size(); at += size) rows.emplace_back(&results[at], &results[at] + size);
    return rows;
  });
}

}  // namespace

struct Color_charges::Tables {
  rust::Box<ColorCharges> charges;
};

Color_charges::Color_charges(int nq, int ng, const Col_functions& functions)
    : tables_(new Tables{call(charges_for, nq, ng, numbers_of(functions))}) {}

Color_charges Color_charges::of_partons(const std::vector<int>& partons, const Col_functions& functions) {
  Color_charges charges;
  charges.tables_ =
      std::make_shared<const Tables>(Tables{call(charges_for_partons, ints_of(partons), numbers_of(functions))});
  return charges;
}

Color_charges Color_charges::of(const Multiplet_order& order) {
  Color_charges charges;
  charges.tables_ = std::make_shared<const Tables>(Tables{call(charges_for_multiplets, *order.tables_->order)});
  return charges;
}

std::size_t Color_charges::size() const { return tables_->charges->size(); }
std::size_t Color_charges::partons() const { return tables_->charges->partons(); }

cvec Color_charges::dipoles(const cvec& v, const cmatr& c) const {
  return state_of(call(charges_dipoles, *tables_->charges, doubles_of(v), doubles_of(joined_rows(c, "row")), c.size()));
}

cvec Color_charges::evolve(const cvec& v, const cmatr& c) const {
  return state_of(call(charges_evolve, *tables_->charges, doubles_of(v), doubles_of(joined_rows(c, "row")), c.size()));
}

std::vector<cvec> Color_charges::dipoles_many(const std::vector<cvec>& v, const std::vector<cmatr>& c) const {
  return as_errors([&] { return many(*tables_->charges, false, v, c); });
}

std::vector<cvec> Color_charges::evolve_many(const std::vector<cvec>& v, const std::vector<cmatr>& c) const {
  return as_errors([&] { return many(*tables_->charges, true, v, c); });
}

void Color_charges::dipoles_many(const cnum* v, std::size_t count, const cnum* c, std::size_t c_count,
                                 cnum* results) const {
  write_many(*tables_->charges, false, v, count, c, c_count, results);
}

void Color_charges::evolve_many(const cnum* v, std::size_t count, const cnum* c, std::size_t c_count,
                                cnum* results) const {
  write_many(*tables_->charges, true, v, count, c, c_count, results);
}

cvec Color_charges::apply(const std::string& text, const cvec& v) const {
  return state_of(call(charges_apply, *tables_->charges, bytes_of(text), doubles_of(v)));
}

cvec Color_charges::emit(const cvec& v, const cvec& w) const {
  return state_of(call(charges_emit, *tables_->charges, doubles_of(v), doubles_of(w)));
}

cvec Color_charges::split(const cvec& v, int gluon) const {
  return state_of(call(charges_split, *tables_->charges, doubles_of(v), gluon));
}

std::vector<std::vector<dmatr>> Color_charges::double_correlators(const cvec& v) const {
  const rust::Vec<double> entries = call(charges_doubles, *tables_->charges, doubles_of(v));
  const std::size_t side = partons();
  std::vector<std::vector<dmatr>> cubes(side);
  for (std::size_t index = 0; index < side; ++index)
    cubes[index] = cube_at(entries.data() + index * side * side * side, side);
  return cubes;
}

std::vector<dmatr> Color_charges::triple_correlators(const cvec& v) const {
  return cube_at(call(charges_triples, *tables_->charges, doubles_of(v)).data(), partons());
}

struct Density_matrix::State {
  rust::Box<DensityMatrix> rho;
};

Density_matrix::Density_matrix(const Color_charges& charges, const std::vector<cvec>& amplitudes)
    : state_(new State{call(density_for, *charges.tables_->charges, doubles_of(joined_rows(amplitudes, "amplitude")),
                            amplitudes.size())}) {}

int Density_matrix::nq() const { return static_cast<int>(state_->rho->quarks()); }
int Density_matrix::ng() const { return static_cast<int>(state_->rho->gluons()); }
std::size_t Density_matrix::size() const { return state_->rho->size(); }

std::vector<int> Density_matrix::partons() const {
  const rust::Vec<int> codes = density_partons(*state_->rho);
  return {codes.begin(), codes.end()};
}

void Density_matrix::emit(const cmatr& weights) {
  state_ = std::make_shared<const State>(
      State{call(density_emit, *state_->rho, doubles_of(joined_rows(weights, "row")), weights.size())});
}

void Density_matrix::split(int gluon, cnum weight) {
  state_ = std::make_shared<const State>(
      State{call(density_split, *state_->rho, gluon, Complex{weight.real(), weight.imag()})});
}

void Density_matrix::act(bool on_left, bool on_right, const cmatr& c) {
  state_ = std::make_shared<const State>(
      State{call(density_acted, *state_->rho, on_left, on_right, doubles_of(joined_rows(c, "row")), c.size())});
}

void Density_matrix::evolve(const cmatr& c) { act(true, true, c); }
void Density_matrix::left(const cmatr& c) { act(true, false, c); }
void Density_matrix::right(const cmatr& c) { act(false, true, c); }

Density_matrix& Density_matrix::operator+=(const Density_matrix& other) {
  state_ = std::make_shared<const State>(State{call(density_sum, *state_->rho, *other.state_->rho)});
  return *this;
}

Density_matrix& Density_matrix::operator*=(cnum factor) {
  state_ =
      std::make_shared<const State>(State{call(density_scaled, *state_->rho, Complex{factor.real(), factor.imag()})});
  return *this;
}

void Density_matrix::renumber(const std::vector<int>& numbers) {
  state_ = std::make_shared<const State>(State{call(density_renumber, *state_->rho, ints_of(numbers))});
}

double Density_matrix::trace() const { return call(density_trace, *state_->rho); }

dmatr Density_matrix::correlators() const {
  return matrix_at(call(density_correlators, *state_->rho).data(), density_partons(*state_->rho).size());
}

}  // namespace ColorFull
