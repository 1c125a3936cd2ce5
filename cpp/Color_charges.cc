#include "ColorFull/Core/Color_charges.h"

#include "bridge/multiplets.h"
#include "colorfull/src/ffi/evolution.rs.h"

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

}  // namespace

struct Color_charges::Tables {
  rust::Box<ColorCharges> charges;
};

Color_charges::Color_charges(int nq, int ng, const Col_functions& functions)
    : tables_(new Tables{call(charges_for, nq, ng, numbers_of(functions))}) {}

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

void Density_matrix::emit(const cmatr& weights) {
  state_ = std::make_shared<const State>(
      State{call(density_emit, *state_->rho, doubles_of(joined_rows(weights, "row")), weights.size())});
}

void Density_matrix::split(int gluon, cnum weight) {
  state_ = std::make_shared<const State>(
      State{call(density_split, *state_->rho, gluon, Complex{weight.real(), weight.imag()})});
}

void Density_matrix::renumber(const std::vector<int>& numbers) {
  state_ = std::make_shared<const State>(
      State{call(density_renumber, *state_->rho, rust::Slice<const int>(numbers.data(), numbers.size()))});
}

double Density_matrix::trace() const { return call(density_trace, *state_->rho); }

dmatr Density_matrix::correlators() const {
  return matrix_at(call(density_correlators, *state_->rho).data(), 2 * nq() + ng());
}

}  // namespace ColorFull
