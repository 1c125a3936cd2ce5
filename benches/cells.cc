// Times one cell of cross.py through the C++ classes, and prints its seconds, or nothing if they cannot do that job.
// Usage: bench_cells JOB ENTRIES KIND QUARKS GLUONS BASIS_FILE EXPRESSION OUTPUT_FILE
#include <functional>

#include "Multiplet_order.h"
#include "Trace_basis.h"
#include "Tree_level_gluon_basis.h"
#include "timing.h"

using namespace ColorFull;

namespace {

struct Cell {
  std::string job, entries, kind;
  int quarks, gluons;
  std::string file, expression, output;
};

using Job = std::function<void()>;

bool is_standard(const Cell& cell) {
  return cell.kind == "trace" || cell.kind == "tree" || cell.kind == "tree-gluon" || cell.kind == "adjoint";
}

Basis_order order_of(const Cell& cell) {
  if (cell.kind == "tree-gluon") return Basis_order::tree_level_gluon(cell.gluons);
  if (cell.kind == "adjoint") return Basis_order::adjoint(cell.gluons);
  return cell.kind == "tree" ? Basis_order(cell.quarks, cell.gluons, 0) : Basis_order(cell.quarks, cell.gluons);
}

std::shared_ptr<Col_basis> empty_basis(const Cell& cell) {
  if (cell.kind == "tree-gluon") return std::make_shared<Tree_level_gluon_basis>();
  if (cell.kind == "multiplet") return std::make_shared<Orthogonal_basis>();
  if (cell.kind == "adjoint" || cell.kind == "chains") return std::make_shared<Col_basis>();
  return std::make_shared<Trace_basis>();
}

std::shared_ptr<Col_basis> basis_of(const Cell& cell) {
  if (cell.kind == "trace") return std::make_shared<Trace_basis>(cell.quarks, cell.gluons);
  if (cell.kind == "tree") return std::make_shared<Trace_basis>(cell.quarks, cell.gluons, 0);
  if (cell.kind == "tree-gluon") return std::make_shared<Tree_level_gluon_basis>(cell.gluons);
  if (cell.kind == "multiplet") return std::make_shared<Orthogonal_basis>(cell.quarks, cell.gluons);
  if (cell.kind == "adjoint") return std::make_shared<Col_basis>(order_of(cell).basis());
  const std::shared_ptr<Col_basis> basis = empty_basis(cell);
  basis->read_in_Col_basis(cell.file);
  return basis;
}

/// The jobs that need no vectors.
Job job_on_order(const Cell& cell) {
  const bool is_multiplet = cell.kind == "multiplet";
  if (cell.job == "index" && is_standard(cell)) {
    const Basis_order order = order_of(cell);
    const Col_str vector = order.at(order.size() * 2 / 3);
    return [=] { order.index_of(vector); };
  }
  if (cell.job == "decompose" && is_multiplet && cell.entries == "numbers") {
    const Multiplet_order order(cell.quarks, cell.gluons);
    const Col_amp amplitude(cell.expression);
    return [=] { order.decompose(amplitude); };
  }
  if (cell.job == "sum" && (is_standard(cell) || is_multiplet)) {
    const Color_sum sum =
        is_multiplet ? Color_sum::of(Multiplet_order(cell.quarks, cell.gluons)) : Color_sum(order_of(cell));
    const cvec v = test_amplitudes(sum.size());
    return [=] { sum.correlators(v); };
  }
  if (cell.job == "convert" && is_standard(cell)) {
    const Multiplet_order multiplets(cell.quarks, cell.gluons);
    const Basis_order order = order_of(cell);
    const cvec v = test_amplitudes(order.size());
    return [=] { multiplets.convert(v, order); };
  }
  return nullptr;
}

Job job_on_vectors(const Cell& cell) {
  if (cell.job == "list") return [=] { basis_of(cell); };
  if (cell.job == "read") return [=] { empty_basis(cell)->read_in_Col_basis(cell.file); };
  const std::shared_ptr<Col_basis> basis = basis_of(cell);
  const bool is_symbolic = cell.entries == "symbolic";
  const bool has_components = basis->is_Trace_basis() || basis->is_Tree_level_gluon_basis();
  if (cell.job == "write") return [=] { basis->write_out_Col_basis(cell.output); };
  if (cell.job == "matrix")
    return [=] { is_symbolic ? basis->scalar_product_matrix() : basis->scalar_product_matrix_num(); };
  if (cell.job == "decompose" && is_symbolic && has_components) {
    const Col_amp amplitude(cell.expression);
    return [=] { basis->decompose(amplitude); };
  }
  if (cell.job == "gamma" && is_symbolic && (basis->is_Trace_basis() || basis->is_Orthogonal_basis()))
    return [=] { basis->color_gamma(3, 5); };
  if (cell.job == "correlator" && !is_symbolic && basis->is_Orthogonal_basis())
    return [=] { dynamic_cast<const Orthogonal_basis&>(*basis).charge_matrix(3, 5); };
  if (cell.job == "sum") {
    const Color_sum sum(*basis);
    const cvec v = test_amplitudes(sum.size());
    return [=] { sum.correlators(v); };
  }
  return nullptr;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 9) return 2;
  const Cell cell{argv[1], argv[2], argv[3], std::stoi(argv[4]), std::stoi(argv[5]), argv[6], argv[7], argv[8]};
  if (cell.entries == "exact") return 0;
  Job job = job_on_order(cell);
  if (!job) job = job_on_vectors(cell);
  const auto run = [&] {
    job();
    return 0.0;
  };
  if (job) std::printf("%g\n", best_time(run, 0.05).seconds);
}
