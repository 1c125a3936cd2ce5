// Times each member of ColorFull's classes at three sizes. It uses only ColorFull's own interface, so it links against
// any implementation. Usage: bench_members [PART_OF_A_NAME]
#include <unistd.h>

#include <sstream>

#include "Orthogonal_basis.h"
#include "Trace_basis.h"
#include "Tree_level_gluon_basis.h"
#include "timing.h"

using namespace ColorFull;

namespace {

const Col_functions& functions() {
  static const Col_functions values;
  return values;
}

/// Prints the seconds of each call whose name has a given part, and a figure that shows whether two libraries agree.
class Stopwatch {
public:
  Stopwatch(std::string wanted, std::string size) : wanted_(std::move(wanted)), size_(std::move(size)) {}

  template <class Call> void result(const std::string& member, Call call) const {
    const std::string name = member + "/" + size_;
    if (name.find(wanted_) == std::string::npos) return;
    const auto job = [&] {
      const auto value = call();
      // The compiler must take the value for read, and the arguments for changed.
      asm volatile("" : : "r"(&value) : "memory");
      return 0.0;
    };
    std::printf("%-60s %.4g %.10g\n", name.c_str(), best_time(job, 0.02).seconds, figure_of(call()));
    std::fflush(stdout);
  }

  /// The time includes that of copying the object.
  template <class T, class Change> void change(const std::string& member, const T& object, Change change) const {
    result(member, [&] {
      T copy = object;
      change(copy);
      return copy;
    });
  }

  template <class T> void change(const std::string& member, const T& object, void (T::*method)()) const {
    change(member, object, [&](T& copy) { (copy.*method)(); });
  }

  template <class T> void printing(const std::string& type, const T& value) const {
    std::ostringstream out;
    result(type + "<<", [&] {
      out.seekp(0);
      return (out << value).good();
    });
  }

private:
  static double figure_of(double number) { return number; }
  static double figure_of(cnum number) { return number.real(); }
  static double figure_of(const Monomial& term) { return functions().cnum_num(term).real(); }
  static double figure_of(const Polynomial& sum) { return functions().cnum_num(sum).real(); }
  template <class A, class B> static double figure_of(const std::pair<A, B>& pair) { return figure_of(pair.first); }
  template <class T> static auto figure_of(const T& list) -> decltype(list.empty(), 0.0) { return !list.empty(); }

  std::string wanted_, size_;
};

template <class T> std::string text_of(const T& value) {
  std::ostringstream out;
  out << value;
  return out.str();
}

Polynomial some_terms(int count, int seed = 0) {
  Polynomial sum;
  for (int k = seed; k < seed + count; ++k) {
    Monomial term(k % 4 == 3 ? -k : k + 1);
    term.pow_TR = k % 3;
    term.pow_Nc = 3 - k % 7;
    term.pow_CF = k % 2;
    sum.append(term);
  }
  return sum;
}

std::string gluon_list(int first, int count) {
  std::string list;
  for (int k = 0; k < count; ++k) list += "," + std::to_string(first + (k * 7 + 1) % count);
  return list;
}

// What an expression gives, and what a statement or a method does to `x`, which is a copy of an object.
#define GIVES(name, expression) watch.result(name, [&] { return expression; })
#define TURNS(name, object, statement) \
  watch.change(name, object, [&](std::decay<decltype(object)>::type& x) { statement; })
#define METHOD(Class, object, method) watch.change<Class>(#Class "::" #method, object, &Class::method)

void time_monomials(const Stopwatch& watch) {
  const Monomial a = some_terms(1, 5).at(0), b = some_terms(1, 3).at(0);
  GIVES("Monomial*Monomial", a * b);
  GIVES("Monomial*double", a * 0.25);
  GIVES("Monomial*cnum", a * cnum(1, 2));
  TURNS("Monomial*=Monomial", a, x *= b);
  TURNS("Monomial*=double", a, x *= 0.25);
  GIVES("Monomial!=", a != b);
  GIVES("Monomial<", a < a);
  GIVES("Monomial(text)", Monomial("-20*TR^5/Nc"));
  GIVES("cnum_num(Monomial)", functions().cnum_num(a));
  METHOD(Monomial, a, conjugate);
  watch.printing("Monomial", a);
  watch.printing("Monomial(0.3)", a * 0.3);
  GIVES("factorial", functions().factorial(6));
  Col_functions values;
  GIVES("set_Nc", (values.set_Nc(4), values.get_CF()));
}

void time_polynomials(const Stopwatch& watch, int terms) {
  const Polynomial p = some_terms(terms), q = some_terms(terms, 2);
  const Monomial m = q.at(0);
  const std::string text = text_of(p);
  GIVES("Polynomial+Monomial", p + m);
  GIVES("Polynomial-Monomial", p - m);
  GIVES("Monomial-Polynomial", m - p);
  GIVES("Polynomial+Polynomial", p + q);
  GIVES("Polynomial-Polynomial", p - q);
  GIVES("Polynomial*int", p * 3);
  GIVES("Polynomial*double", p * 0.25);
  GIVES("Polynomial*cnum", p * cnum(1, 2));
  GIVES("Polynomial*Monomial", p * m);
  GIVES("Polynomial*Polynomial", p * q);
  TURNS("Polynomial+=Monomial", p, x += m);
  TURNS("Polynomial+=Polynomial", p, x += q);
  TURNS("Polynomial*=int", p, x *= 3);
  TURNS("Polynomial*=double", p, x *= 0.25);
  TURNS("Polynomial*=Monomial", p, x *= m);
  TURNS("Polynomial*=Polynomial", p, x *= q);
  TURNS("Polynomial::erase", q, x.append(m); x.erase(0));
  GIVES("Polynomial!=", p != q);
  METHOD(Polynomial, p, conjugate);
  METHOD(Polynomial, p, simplify);
  METHOD(Polynomial, p, remove_CF);
  METHOD(Polynomial, p, normal_order);
  GIVES("Polynomial(text)", Polynomial(text));
  watch.printing("Polynomial", p);
  GIVES("cnum_num(Polynomial)", functions().cnum_num(p));
  GIVES("Polynomial_cnum_num", functions().Polynomial_cnum_num(p));
  GIVES("leading(Polynomial)", functions().leading(p));
  GIVES("leading_Nc_pow(Polynomial)", functions().leading_Nc_pow(p));
}

void time_tables(const Stopwatch& watch, int side) {
  Poly_matr matrix;
  for (int row = 0; row < side; ++row) {
    matrix.append(Poly_vec());
    for (int column = 0; column < side; ++column) matrix.at(row).append(some_terms(1 + (row + column) % 3, row));
  }
  const Poly_vec vector = matrix.at(0);
  const dmatr reals = functions().double_num(matrix);
  METHOD(Poly_vec, vector, conjugate);
  METHOD(Poly_vec, vector, simplify);
  METHOD(Poly_vec, vector, remove_CF);
  METHOD(Poly_vec, vector, normal_order);
  METHOD(Poly_matr, matrix, conjugate);
  METHOD(Poly_matr, matrix, simplify);
  METHOD(Poly_matr, matrix, remove_CF);
  METHOD(Poly_matr, matrix, normal_order);
  GIVES("leading_Nc_pow(Poly_vec)", functions().leading_Nc_pow(vector));
  GIVES("leading(Poly_vec)", functions().leading(vector));
  GIVES("leading(Poly_matr)", functions().leading(matrix));
  GIVES("cnum_num(Poly_vec)", functions().cnum_num(vector));
  GIVES("cnum_num(Poly_matr)", functions().cnum_num(matrix));
  GIVES("double_num(Poly_vec)", functions().double_num(vector));
  GIVES("double_num(Poly_matr)", functions().double_num(matrix));
  GIVES("Poly_vec_cnum_num", functions().Poly_vec_cnum_num(vector));
  GIVES("Poly_matr_cnum_num", functions().Poly_matr_cnum_num(matrix));
  watch.printing("Poly_vec", vector);
  watch.printing("Poly_matr", matrix);
  watch.printing("dvec", reals[1]);
  watch.printing("dmatr", reals);
  watch.printing("cvec", functions().cnum_num(matrix.at(1)));
  watch.printing("cmatr", functions().cnum_num(matrix));

  const std::string file = "bench_members_" + std::to_string(getpid());
  GIVES("write_out_dmatr", (functions().write_out_dmatr(reals, file), 0));
  functions().write_out_dmatr(reals, file);
  GIVES("read_in_dmatr", functions().read_in_dmatr(file));
  GIVES("write_out_Poly_matr", (matrix.write_out_Poly_matr(file), 0));
  matrix.write_out_Poly_matr(file);
  TURNS("read_in_Poly_matr", Poly_matr(), x.read_in_Poly_matr(file));
  std::remove(file.c_str());
}

void time_lines(const Stopwatch& watch, int gluons) {
  const std::string list = gluon_list(3, gluons), text = "{1" + list + ",2}";
  const Quark_line open(text), ring("(70" + list + ",71)"), pairs("(80,81,80" + list + ",82,82,81)");
  const Polynomial p = some_terms(2);
  GIVES("Quark_line(text)", Quark_line(text));
  watch.printing("Quark_line", open);
  watch.printing("vector<int>", open.ql);
  GIVES("Quark_line*int", open * 3);
  GIVES("Quark_line*Monomial", open * p.at(1));
  GIVES("Quark_line*Polynomial", open * p);
  GIVES("Quark_line*Quark_line", open * Quark_line(ring.before(1)));
  GIVES("Quark_line==", open == ring);
  GIVES("Quark_line::at", ring.at(-1));
  GIVES("Quark_line::before", open.before(2));
  GIVES("Quark_line::after", open.after(1));
  GIVES("Quark_line::smallest", ring.smallest(ring, ring));
  GIVES("Quark_line::split_Quark_line", pairs.split_Quark_line(0, 2));
  TURNS("Quark_line::append", ring, x.append(open.ql));
  TURNS("Quark_line::prepend", ring, x.prepend(90));
  TURNS("Quark_line::erase", ring, x.erase(1));
  METHOD(Quark_line, open, conjugate);
  METHOD(Quark_line, ring, normal_order);
  TURNS("Quark_line::contract_neighboring_gluons", pairs, x.contract_neighboring_gluons());
  TURNS("Quark_line::contract_neighboring_gluons(j)", pairs, x.contract_neighboring_gluons(gluons + 3));
  TURNS("Quark_line::contract_next_neighboring_gluons", pairs, x.contract_next_neighboring_gluons());
  TURNS("Quark_line::contract_next_neighboring_gluons(j)", pairs, x.contract_next_neighboring_gluons(0));
}

void time_structures(const Stopwatch& watch, int gluons) {
  const std::string list = gluon_list(3, gluons), text = "Nc [(61,60)(65,63,64){1" + list + ",2}]";
  const Col_str s(text), line("[{1" + list + ",2}]"), other("[{50,52,51}]"), looped("[(60,61){1,60" + list + ",61,2}]");
  Col_str rings = looped;
  rings.append(Quark_line());
  rings.cs.back().open = false;
  const Polynomial p = some_terms(2);
  const int fresh = gluons + 3;
  GIVES("Col_str(text)", Col_str(text));
  watch.printing("Col_str", s);
  GIVES("Col_str*int", s * 3);
  GIVES("Col_str*Polynomial", s * p);
  GIVES("Col_str*Quark_line", s * other.at(0));
  GIVES("Col_str*Col_str", s * other);
  GIVES("Col_str::find_parton", s.find_parton(2));
  GIVES("Col_str::find_kind", s.find_kind(2));
  GIVES("Col_str::neighbor", s.neighbor(1, 2));
  GIVES("Col_str::left_neighbor", s.left_neighbor(3, 4));
  GIVES("Col_str::gluons_only", s.gluons_only());
  GIVES("Col_str::n_quark", s.n_quark());
  GIVES("Col_str::longest_quark_line", s.longest_quark_line());
  GIVES("Col_str::smallest", s.smallest(line, line));
  TURNS("Col_str::insert", s, x.insert(2, 1, 90));
  TURNS("Col_str::erase", s, x.erase(0));
  TURNS("Col_str::append", s, x.append(other.cs));
  METHOD(Col_str, s, conjugate);
  METHOD(Col_str, s, normal_order);
  METHOD(Col_str, s, remove_1_rings);
  METHOD(Col_str, rings, remove_0_rings);
  METHOD(Col_str, rings, simplify);
  METHOD(Col_str, rings, contract_2_rings);
  METHOD(Col_str, rings, contract_next_neighboring_gluons);
  TURNS("Col_str::contract_quarks", Col_str(), x.contract_quarks(line, line));
  GIVES("scalar_product(Col_str)", functions().scalar_product(line, line));
  GIVES("emit_gluon(Col_str,quark)", functions().emit_gluon(s, 1, 90));
  GIVES("emit_gluon(Col_str,gluon)", functions().emit_gluon(s, 3, 90));
  GIVES("exchange_gluon(Col_str,quarks)", functions().exchange_gluon(s, 1, 2));
  GIVES("exchange_gluon(Col_str,gluons)", functions().exchange_gluon(s, 3, 63));
  GIVES("split_gluon(Col_str)", functions().split_gluon(line, 3, fresh, fresh + 1));
  const Col_str split = functions().split_gluon(line, 3, fresh, fresh + 1).at(0);
  GIVES("default_parton_numbers", functions().default_parton_numbers(split, 3, fresh, fresh + 1));
  const Col_basis basis;
  TURNS("rename_indices", line, Col_str y = line; basis.rename_indices(x, y));
}

Col_amp sum_of(const Col_basis& basis) {
  Col_amp sum;
  for (uint k = 0; k < basis.size(); ++k)
    sum.append(basis.at(static_cast<int>(k * 7 % basis.size())).at(0) * some_terms(1, static_cast<int>(k % 5)));
  return sum;
}

void time_amplitudes(const Stopwatch& watch, int gluons) {
  const Col_amp a = sum_of(Trace_basis(1, gluons, 0)), other("[{50,51}] + 2 [{50,52,52,51}]");
  const Col_amp exchanged = functions().exchange_gluon(a, 3, 4), one(a.at(0));
  Col_amp closed;
  closed.contract_quarks(a, one);
  std::map<int, int> numbers;
  for (int parton = 1; parton < gluons + 3; ++parton) numbers[parton] = 40 - parton;
  const Col_amp same = a;  // NOLINT(performance-unnecessary-copy-initialization): to be compared
  GIVES("Col_amp==", a == same);
  GIVES("Col_amp+Col_str", a + a.at(0));
  GIVES("Col_amp-Col_str", a - a.at(0));
  GIVES("Col_amp-Col_amp", a - same);
  TURNS("Col_amp+=Col_amp", a, x += a);
  TURNS("Col_amp::append", a, x.append(a.ca));
  TURNS("Col_amp::erase", a, x.erase(0));
  GIVES("Col_amp*int", a * 3);
  GIVES("Col_amp*cnum", a * cnum(1, 2));
  GIVES("Col_amp*Quark_line", a * other.at(0).at(0));
  GIVES("Col_amp*Col_str", a * other.at(0));
  GIVES("Col_amp*Col_amp", a * other);
  GIVES("Col_amp::gluons_only", a.gluons_only());
  GIVES("Col_amp::n_quark_check", a.n_quark_check());
  GIVES("Col_amp::longest_quark_line", a.longest_quark_line());
  METHOD(Col_amp, a, conjugate);
  METHOD(Col_amp, a, normal_order);
  METHOD(Col_amp, a, normal_order_col_strs);
  METHOD(Col_amp, a, remove_0_rings);
  METHOD(Col_amp, a, remove_1_rings);
  METHOD(Col_amp, a, remove_empty_Col_strs);
  METHOD(Col_amp, exchanged, collect_col_strs);
  METHOD(Col_amp, exchanged, simplify);
  METHOD(Col_amp, closed, contract_next_neighboring_gluons);
  METHOD(Col_amp, closed, contract_2_rings);
  METHOD(Col_amp, closed, contract_Quark_line_gluons);
  METHOD(Col_amp, closed, contract_a_gluon);
  TURNS("Col_amp::contract_all_gluons", closed, x.contract_all_gluons(); x.clear());
  TURNS("Col_amp::contract_quarks", Col_amp(), x.contract_quarks(a, one));
  GIVES("scalar_product(Col_amp)", functions().scalar_product(a, one));
  GIVES("color_correlator", functions().color_correlator(one, 1, 3));
  GIVES("emit_gluon(Col_amp)", functions().emit_gluon(a, 2, 60));
  GIVES("exchange_gluon(Col_amp)", functions().exchange_gluon(a, 3, 4));
  GIVES("split_gluon(Col_amp)", functions().split_gluon(a, 3, 60, 61));
  GIVES("rename_partons(Col_amp)", functions().rename_partons(a, numbers));
}

void time_bases(const Stopwatch& watch, int gluons) {
  Trace_basis basis(1, gluons), tree(1, gluons, 0), larger(1, gluons + 1);
  Trace_basis reversed = basis;
  std::reverse(reversed.cb.begin(), reversed.cb.end());
  Tree_level_gluon_basis glue(gluons + 2);
  const Col_amp a = sum_of(tree), glue_sum = sum_of(glue);
  GIVES("Trace_basis(loops)", Trace_basis(1, gluons, 0));
  GIVES("decompose(trace)", basis.decompose(a));
  GIVES("decompose(reordered)", reversed.decompose(a));
  GIVES("decompose(reordered,one)", reversed.decompose(basis.at(1)));
  GIVES("decompose(tree_level_gluon)", glue.decompose(glue_sum));
  GIVES("new_vector_numbers(Col_str)", larger.new_vector_numbers(basis.at(1).at(0), 1));
  GIVES("new_vector_numbers(int)", larger.new_vector_numbers(1, 3, 0));
  GIVES("Col_basis::n_gluon_check", basis.n_gluon_check());
  GIVES("basis_file_name", basis.basis_file_name());
  GIVES("spm_file_name", basis.spm_file_name(false, true));
  TURNS("Col_basis::simplify", basis, x.simplify());
  watch.printing<Col_basis>("Col_basis", basis);
  const std::string file = "bench_members_" + std::to_string(getpid());
  GIVES("write_out_Col_basis", (basis.write_out_Col_basis(file), 0));
  basis.write_out_Col_basis(file);
  TURNS("read_in_Col_basis", Trace_basis(), x.read_in_Col_basis(file));
  std::remove(file.c_str());
  if (gluons > 4) return;
  TURNS("scalar_product_matrix_no_mem", tree, x.scalar_product_matrix_no_mem());
  TURNS("scalar_product_matrix_num_no_mem", tree, x.scalar_product_matrix_num_no_mem());
  TURNS("scalar_product_matrix(tree_level_gluon)", glue, x.scalar_product_matrix());
  GIVES("color_gamma(gluons)", basis.color_gamma(3, 4));
  basis.scalar_product_matrix();
  const cvec u = test_amplitudes(basis.size()), v = test_amplitudes(basis.size(), 1);
  GIVES("scalar_product_num(Col_amp)", basis.scalar_product_num(a, a));
  GIVES("scalar_product_num(cvec)", basis.scalar_product_num(u, u));
  GIVES("scalar_product_num_diagonal", basis.scalar_product_num_diagonal(u, v));
}

void time_orthogonal(const Stopwatch& watch) {
  Orthogonal_basis basis;
  for (const char* vector :
       {"2 [{1,2}(3,4)]", "2 [{1,3,4,2}] - 2 [{1,4,3,2}]", "2 [{1,3,4,2}] + 2 [{1,4,3,2}] - 4/Nc [{1,2}(3,4)]"})
    basis.append(Col_amp(vector));
  basis.nq = 1;
  basis.ng = 2;
  const Col_amp a("2 [{1,3,4,2}] + 3 [{1,2}(3,4)]");
  TURNS("Orthogonal_basis::scalar_product_matrix", basis, x.scalar_product_matrix());
  TURNS("diagonal_scalar_product_matrix", basis, x.diagonal_scalar_product_matrix(true, true, true));
  basis.scalar_product_matrix();
  const cvec v = test_amplitudes(3);
  GIVES("Orthogonal_basis::decompose", basis.decompose(a));
  GIVES("Orthogonal_basis::scalar_product", basis.scalar_product(a, a));
  GIVES("Orthogonal_basis::scalar_product_num(Col_amp)", basis.scalar_product_num(a, a));
  GIVES("Orthogonal_basis::scalar_product_num(cvec)", basis.scalar_product_num(v, v));
  GIVES("Orthogonal_basis::color_gamma", basis.color_gamma(1, 3));
}

}  // namespace

int main(int argc, char** argv) {
  struct Size {
    const char* name;
    int terms, side, line, gluons;
  };
  const std::string wanted = argc > 1 ? argv[1] : "";
  time_monomials({wanted, "small"});
  time_orthogonal({wanted, "small"});
  for (const Size& size : {Size{"small", 1, 2, 2, 2}, Size{"medium", 6, 9, 5, 3}, Size{"large", 100, 60, 20, 5}}) {
    const Stopwatch watch(wanted, size.name);
    time_polynomials(watch, size.terms);
    time_tables(watch, size.side);
    time_lines(watch, size.line);
    time_structures(watch, size.line);
    time_amplitudes(watch, size.gluons);
    time_bases(watch, size.gluons);
  }
}
