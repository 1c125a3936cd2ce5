#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

namespace {

/// The order of a list in which every entry is zero.
constexpr std::int64_t no_order = std::numeric_limits<std::int64_t>::min();

int as_power(std::int64_t order) {
  if (order == no_order) return 0;
  if (order != static_cast<int>(order)) throw Error("the power " + std::to_string(order) + " of Nc is not an int");
  return static_cast<int>(order);
}

template <class Vector> Vector values_of(const Poly_vec& vector, const Col_functions& functions) {
  Vector values(vector.size());
  call(evaluate_list, Wire(vector), numbers_of(functions), room_in(values));
  return values;
}

template <class Convert>
auto map_rows(const Poly_matr& matrix, Convert convert) -> std::vector<decltype(convert(Poly_vec()))> {
  using Rows = std::vector<decltype(convert(Poly_vec()))>;
  return or_refuse([&]() -> Rows {
    Rows rows;
    rows.reserve(matrix.size());
    for (const Poly_vec& row : matrix.pm) rows.push_back(convert(row));
    return rows;
  });
}

Polynomial constant(cnum value) {
  Polynomial sum(1);
  sum.poly[0].cnum_part = value;
  return sum;
}

template <class Row> std::ostream& print_number_table(std::ostream& out, const std::vector<Row>& rows) {
  return print_table(out, rows, [](RowPrinter& printer, const Row& row) {
    return call(print_number_row, printer, doubles_of(row), std::is_same<Row, cvec>::value);
  });
}

}  // namespace

void Col_functions::set_Nc(double value) {
  CF = call(casimir, value, TR);
  Nc = value;
}

void Col_functions::set_TR(double value) {
  CF = call(casimir, Nc, value);
  TR = value;
}

void Col_functions::set_CF(double value) {
  call(check_cf, value);
  CF = value;
}

int Col_functions::leading_Nc_pow(const Polynomial& sum) const {
  return as_power(call(leading_order, Wire(list_of(sum)), no_order));
}

int Col_functions::leading_Nc_pow(const Poly_vec& vector) const {
  return as_power(call(leading_order, Wire(vector), no_order));
}

Polynomial Col_functions::leading(const Polynomial& sum) const { return leading(Poly_vec(poly_vec(1, sum))).at(0); }

Poly_vec Col_functions::leading(const Poly_vec& vector) const {
  const Wire entries(vector);
  return ask<Poly_vec>(terms_of_order, entries, call(leading_order, entries, no_order), numbers_of(*this));
}

Poly_matr Col_functions::leading(const Poly_matr& matrix) const {
  std::int64_t order = no_order;
  for (const Poly_vec& row : matrix.pm) order = call(leading_order, Wire(row), order);
  return {map_rows(
      matrix, [&](const Poly_vec& row) { return ask<Poly_vec>(terms_of_order, Wire(row), order, numbers_of(*this)); })};
}

cnum Col_functions::cnum_num(const Monomial& term) const {
  return cnum_of(call(evaluate, Wire(list_of(term)), numbers_of(*this)));
}

cnum Col_functions::cnum_num(const Polynomial& sum) const {
  return cnum_of(call(evaluate, Wire(sum), numbers_of(*this)));
}
cvec Col_functions::cnum_num(const Poly_vec& vector) const { return values_of<cvec>(vector, *this); }
dvec Col_functions::double_num(const Poly_vec& vector) const { return values_of<dvec>(vector, *this); }

cmatr Col_functions::cnum_num(const Poly_matr& matrix) const {
  return map_rows(matrix, [this](const Poly_vec& row) { return cnum_num(row); });
}

dmatr Col_functions::double_num(const Poly_matr& matrix) const {
  return map_rows(matrix, [this](const Poly_vec& row) { return double_num(row); });
}

Polynomial Col_functions::Polynomial_cnum_num(const Polynomial& sum) const { return constant(cnum_num(sum)); }

Poly_vec Col_functions::Poly_vec_cnum_num(const Poly_vec& vector) const {
  Poly_vec constants;
  for (const cnum value : cnum_num(vector)) constants.append(constant(value));
  return constants;
}

Poly_matr Col_functions::Poly_matr_cnum_num(const Poly_matr& matrix) const {
  return {map_rows(matrix, [this](const Poly_vec& row) { return Poly_vec_cnum_num(row); })};
}

Polynomial Col_functions::scalar_product(const Col_amp& bra, const Col_amp& ket) const {
  return ask<Polynomial>(cfrs::scalar_product, Wire(bra), Wire(ket));
}

Polynomial Col_functions::scalar_product(const Col_str& bra, const Col_str& ket) const {
  return ask<Polynomial>(cfrs::scalar_product, Wire(AmplitudeOf{bra}), Wire(AmplitudeOf{ket}));
}

Polynomial Col_functions::color_correlator(Col_amp amplitude, int i, int j) const {
  return ask<Polynomial>(correlator, Wire(amplitude), i, j);
}

Col_amp Col_functions::emit_gluon(const Col_str& structure, int emitter, int gluon) const {
  return ask<Col_amp>(cfrs::emit_gluon, Wire(AmplitudeOf{structure}), emitter, gluon);
}

Col_amp Col_functions::emit_gluon(const Col_amp& amplitude, int emitter, int gluon) const {
  return ask<Col_amp>(cfrs::emit_gluon, Wire(amplitude), emitter, gluon);
}

Col_amp Col_functions::exchange_gluon(const Col_str& structure, int i, int j) const {
  return ask<Col_amp>(cfrs::exchange_gluon, Wire(AmplitudeOf{structure}), i, j);
}

Col_amp Col_functions::exchange_gluon(const Col_amp& amplitude, int i, int j) const {
  return ask<Col_amp>(cfrs::exchange_gluon, Wire(amplitude), i, j);
}

Col_amp Col_functions::split_gluon(const Col_str& structure, int gluon, int quark, int antiquark) const {
  return ask<Col_amp>(cfrs::split_gluon, Wire(AmplitudeOf{structure}), gluon, quark, antiquark);
}

Col_amp Col_functions::split_gluon(const Col_amp& amplitude, int gluon, int quark, int antiquark) const {
  return ask<Col_amp>(cfrs::split_gluon, Wire(amplitude), gluon, quark, antiquark);
}

std::map<int, int> Col_functions::default_parton_numbers(const Col_str& split, int /*gluon*/, int quark,
                                                         int antiquark) const {
  const auto pairs = ask<std::vector<std::pair<int, int>>>(numbering_after_split, Wire(split), quark, antiquark);
  return {pairs.begin(), pairs.end()};
}

Col_str Col_functions::rename_partons(const Col_str& structure, const std::map<int, int>& numbers) const {
  return ask<Col_str>(rename_structure, Wire(structure), Wire(numbers));
}

Col_amp Col_functions::rename_partons(const Col_amp& amplitude, const std::map<int, int>& numbers) const {
  return ask<Col_amp>(rename_amplitude, Wire(amplitude), Wire(numbers));
}

dvec Col_functions::read_in_dvec(std::string filename) const {
  return ask<dvec>(read_file, Value::Reals, bytes_of(filename));
}

dmatr Col_functions::read_in_dmatr(std::string filename) const {
  return ask<dmatr>(read_file, Value::RealMatrix, bytes_of(filename));
}

void Col_functions::write_out_dvec(const dvec& vector, std::string filename) const { write_value(filename, vector); }
void Col_functions::write_out_dmatr(const dmatr& matrix, std::string filename) const { write_value(filename, matrix); }

int Col_functions::factorial(int n) const { return call(cfrs::factorial, n); }

std::ostream& operator<<(std::ostream& out, const std::vector<int>& numbers) {
  std::string text;
  for (const int number : numbers) text += (text.empty() ? "" : ",") + std::to_string(number);
  return out << "{" + text + "}";
}

std::ostream& operator<<(std::ostream& out, const std::pair<int, int>& pair) {
  return out << "(" + std::to_string(pair.first) + ", " + std::to_string(pair.second) + ")";
}

std::ostream& operator<<(std::ostream& out, const cvec& vector) {
  return put_text(out, call(print_numbers, doubles_of(vector), true, style_of(out)));
}

std::ostream& operator<<(std::ostream& out, const dvec& vector) {
  return put_text(out, call(print_numbers, doubles_of(vector), false, style_of(out)));
}

std::ostream& operator<<(std::ostream& out, const cmatr& matrix) { return print_number_table(out, matrix); }
std::ostream& operator<<(std::ostream& out, const dmatr& matrix) { return print_number_table(out, matrix); }

}  // namespace ColorFull
