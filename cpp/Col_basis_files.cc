// Col_basis: reading, writing and printing.
#include "bridge/bases.h"
#include "bridge/streams.h"

namespace ColorFull {

using namespace cfrs;

std::string Col_basis::basis_file_name() const {
  return std::string(call(cfrs::basis_file_name, process_of(*this), numbers_of(Col_fun)));
}

std::string Col_basis::spm_file_name(bool leading, bool polynomials) const {
  return std::string(call(matrix_file_name, process_of(*this), numbers_of(Col_fun), polynomials, leading, false));
}

void Col_basis::read_in_Col_basis(std::string filename) {
  Process process = process_of(*this);
  col_basis vectors = call(read_basis, file_named(filename), process);
  Matrix_keeper::replace_vectors(*this, std::move(vectors), process.quarks, process.gluons);
}

void Col_basis::read_in_Col_basis() { read_in_Col_basis(basis_file_name()); }

void Col_basis::read_in_d_spm(std::string filename) {
  d_spm = call(read_real_matrix, file_named(filename));
  Matrix_keeper::filled(*this, Matrix_keeper::d_spm);
}

void Col_basis::read_in_P_spm(std::string filename) {
  P_spm.pm = call(read_polynomial_matrix, file_named(filename));
  Matrix_keeper::filled(*this, Matrix_keeper::P_spm);
}

void Col_basis::read_in_leading_d_spm(std::string filename) {
  leading_d_spm = call(read_real_matrix, file_named(filename));
  Matrix_keeper::filled(*this, Matrix_keeper::leading_d_spm);
}

void Col_basis::read_in_leading_P_spm(std::string filename) {
  leading_P_spm.pm = call(read_polynomial_matrix, file_named(filename));
  Matrix_keeper::filled(*this, Matrix_keeper::leading_P_spm);
}

void Col_basis::write_out_Col_basis(std::string filename) const {
  if (empty()) throw Error("cannot write " + filename + ": the basis has no vectors");
  write_value(filename, *this);
}

void Col_basis::write_out_d_spm(std::string filename) const { write_value(filename, d_spm); }
void Col_basis::write_out_P_spm(std::string filename) const { write_value(filename, P_spm); }
void Col_basis::write_out_leading_d_spm(std::string filename) const { write_value(filename, leading_d_spm); }
void Col_basis::write_out_leading_P_spm(std::string filename) const { write_value(filename, leading_P_spm); }

void Col_basis::write_out_Col_basis() const { write_out_Col_basis(in_default_folder(basis_file_name())); }
void Col_basis::write_out_d_spm() const { write_out_d_spm(in_default_folder(spm_file_name(false, false))); }
void Col_basis::write_out_P_spm() const { write_out_P_spm(in_default_folder(spm_file_name(false, true))); }

void Col_basis::write_out_leading_d_spm() const {
  write_out_leading_d_spm(in_default_folder(spm_file_name(true, false)));
}

void Col_basis::write_out_leading_P_spm() const {
  write_out_leading_P_spm(in_default_folder(spm_file_name(true, true)));
}

std::ostream& Col_basis::write_out_Col_basis_to_stream(std::ostream& out) const {
  for (std::size_t index = 0; index < cb.size(); ++index)
    put_text(out, call(print_basis_vector, kind_of(*this), index, cb[index], style_of(out)));
  return out;
}

std::ostream& operator<<(std::ostream& out, const Col_basis& basis) { return basis.write_out_Col_basis_to_stream(out); }

std::ostream& operator<<(std::ostream& out, const col_basis& vectors) {
  for (const Col_amp& vector : vectors) out << ",  " << vector;
  return out;
}

}  // namespace ColorFull
