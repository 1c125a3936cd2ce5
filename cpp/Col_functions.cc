#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

namespace {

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
  CF = ask<double>(casimir, value, TR);
  Nc = value;
}

void Col_functions::set_TR(double value) {
  CF = ask<double>(casimir, Nc, value);
  TR = value;
}

void Col_functions::set_CF(double value) {
  check(check_cf(value));
  CF = value;
}

int Col_functions::leading_Nc_pow(const Polynomial& sum) const { return ask<int>(leading_power, sum); }
int Col_functions::leading_Nc_pow(const Poly_vec& vector) const { return ask<int>(leading_power_in, vector.pv); }

Polynomial Col_functions::leading(const Polynomial& sum) const {
  return ask<Polynomial>(leading_terms, sum, numbers_of(*this));
}

Poly_vec Col_functions::leading(const Poly_vec& vector) const {
  return {ask<poly_vec>(leading_list, vector.pv, numbers_of(*this))};
}

Poly_matr Col_functions::leading(const Poly_matr& matrix) const {
  return {call(leading_matrix, matrix.pm, numbers_of(*this))};
}

cnum Col_functions::cnum_num(const Monomial& term) const {
  return cnum_of(ask<Complex>(evaluate_term, term, numbers_of(*this)));
}
cnum Col_functions::cnum_num(const Polynomial& sum) const {
  return cnum_of(ask<Complex>(evaluate, sum, numbers_of(*this)));
}
cvec Col_functions::cnum_num(const Poly_vec& vector) const {
  return ask<cvec>(complex_values, vector.pv, numbers_of(*this));
}
dvec Col_functions::double_num(const Poly_vec& vector) const {
  return ask<dvec>(real_parts, vector.pv, numbers_of(*this));
}

cmatr Col_functions::cnum_num(const Poly_matr& matrix) const {
  return map_rows(matrix, [this](const Poly_vec& row) { return cnum_num(row); });
}

dmatr Col_functions::double_num(const Poly_matr& matrix) const {
  return map_rows(matrix, [this](const Poly_vec& row) { return double_num(row); });
}

Polynomial Col_functions::Polynomial_cnum_num(const Polynomial& sum) const { return constant(cnum_num(sum)); }

Poly_vec Col_functions::Poly_vec_cnum_num(const Poly_vec& vector) const {
  Poly_vec constants;
  constants.pv.reserve(vector.size());
  for (const cnum value : cnum_num(vector)) constants.append(constant(value));
  return constants;
}

Poly_matr Col_functions::Poly_matr_cnum_num(const Poly_matr& matrix) const {
  return {map_rows(matrix, [this](const Poly_vec& row) { return Poly_vec_cnum_num(row); })};
}

Polynomial Col_functions::scalar_product(const Col_amp& bra, const Col_amp& ket) const {
  return call(cfrs::scalar_product, bra, ket);
}

Polynomial Col_functions::scalar_product(const Col_str& bra, const Col_str& ket) const {
  return call(product_of_structures, bra, ket);
}

Polynomial Col_functions::color_correlator(Col_amp amplitude, int i, int j) const {
  return call(correlator, amplitude, i, j);
}

Col_amp Col_functions::emit_gluon(const Col_str& structure, int emitter, int gluon) const {
  return call(emit_from_structure, structure, emitter, gluon);
}

Col_amp Col_functions::emit_gluon(const Col_amp& amplitude, int emitter, int gluon) const {
  return call(cfrs::emit_gluon, amplitude, emitter, gluon);
}

Col_amp Col_functions::exchange_gluon(const Col_str& structure, int i, int j) const {
  return call(exchange_in_structure, structure, i, j);
}

Col_amp Col_functions::exchange_gluon(const Col_amp& amplitude, int i, int j) const {
  return call(cfrs::exchange_gluon, amplitude, i, j);
}

Col_amp Col_functions::split_gluon(const Col_str& structure, int gluon, int quark, int antiquark) const {
  return call(split_in_structure, structure, gluon, quark, antiquark);
}

Col_amp Col_functions::split_gluon(const Col_amp& amplitude, int gluon, int quark, int antiquark) const {
  return call(cfrs::split_gluon, amplitude, gluon, quark, antiquark);
}

std::map<int, int> Col_functions::default_parton_numbers(const Col_str& split, int /*gluon*/, int quark,
                                                         int antiquark) const {
  std::map<int, int> numbers;
  Numbering numbering(numbers);
  check(numbering_after_split(split, quark, antiquark, numbering));
  return numbers;
}

Col_str Col_functions::rename_partons(const Col_str& structure, const std::map<int, int>& numbers) const {
  return ask<Col_str>(rename_structure, structure, Renaming(numbers));
}

Col_amp Col_functions::rename_partons(const Col_amp& amplitude, const std::map<int, int>& numbers) const {
  return call(rename_amplitude, amplitude, Renaming(numbers));
}

dvec Col_functions::read_in_dvec(std::string filename) const { return call(read_reals, file_named(filename)); }

dmatr Col_functions::read_in_dmatr(std::string filename) const { return call(read_real_matrix, file_named(filename)); }

void Col_functions::write_out_dvec(const dvec& vector, std::string filename) const { write_value(filename, vector); }
void Col_functions::write_out_dmatr(const dmatr& matrix, std::string filename) const { write_value(filename, matrix); }

int Col_functions::factorial(int n) const { return ask<int>(cfrs::factorial, n); }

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
