#include "bridge/c_status.h"
#include "bridge/multiplets.h"

using namespace cfrs;

namespace {

/// Checks the room for a state, and copies the one that `work` makes.
template <class Work>
int write_state(const colorfull_multiplets* basis, const void* input, double* result, std::size_t length, Work work) {
  return status_of({basis, input, result}, [&] {
    require_count(length, colorfull_multiplets_size(basis), "the length of the result");
    const rust::Vec<double> state = work(*basis->order);
    std::copy_n(state.data(), state.size(), result);
  });
}

int convert(const colorfull_multiplets* basis, Kind kind, int loops, const double* v, std::size_t length,
            double* result, std::size_t result_length) {
  return write_state(basis, v, result, result_length, [&](const MultipletOrder& order) {
    const Process process{kind, 0, 0, loops};
    require(kind == Kind::Trace || order.quarks() == 0, "the adjoint basis has no quarks");
    const rust::Vec<int> listed = multiplet_codes(order);
    const rust::Slice<const int> codes(listed.data(), listed.size());
    require_count(length, order_size(process, codes), "the length of the state");
    return multiplet_converted(order, array_of(v, {length, 2}), process, codes);
  });
}

}  // namespace

int colorfull_multiplets_create(int quark_pairs, int gluons, const int* order, double nc, double tr,
                                colorfull_multiplets** basis) {
  return status_of({static_cast<const void*>(basis)}, [&] {
    *basis = nullptr;
    // The counts are checked before they say how long the order is.
    rust::Box<MultipletOrder> made = make_order(quark_pairs, gluons, nullptr, numbers_for(nc, tr));
    if (order != nullptr) {
      const std::vector<int> partons(order, order + (2 * made->quarks() + made->gluons()));
      made = make_order(quark_pairs, gluons, &partons, numbers_for(nc, tr));
    }
    *basis = new colorfull_multiplets{std::move(made)};
  });
}

int colorfull_multiplets_create_partons(const int* partons, size_t count, const int* order, double nc, double tr,
                                        colorfull_multiplets** basis) {
  return status_of({static_cast<const void*>(basis)}, [&] {
    *basis = nullptr;
    *basis = new colorfull_multiplets{multiplet_order_of(
        array_of(partons, {count}), array_of(order, {order == nullptr ? 0 : count}), numbers_for(nc, tr))};
  });
}

void colorfull_multiplets_destroy(colorfull_multiplets* basis) { delete basis; }

size_t colorfull_multiplets_size(const colorfull_multiplets* basis) {
  return basis == nullptr ? 0 : multiplet_count(*basis->order);
}

int colorfull_multiplets_chain(const colorfull_multiplets* basis, size_t index, char* text, size_t capacity) {
  return status_of({basis, text},
                   [&] { write_text(std::string(multiplet_chain_text(*basis->order, index)), text, capacity); });
}

int colorfull_multiplets_decompose(const colorfull_multiplets* basis, const char* expression, double* result,
                                   size_t length) {
  return write_state(basis, expression, result, length, [&](const MultipletOrder& order) {
    return multiplet_state_of_text(order, bytes_of(expression, std::strlen(expression)));
  });
}

int colorfull_multiplets_from_traces(const colorfull_multiplets* basis, int loops, const double* v, size_t length,
                                     double* result, size_t result_length) {
  if (loops == COLORFULL_ALL_ORDERS) loops = std::numeric_limits<int>::max();
  return convert(basis, Kind::Trace, loops, v, length, result, result_length);
}

int colorfull_multiplets_from_adjoint(const colorfull_multiplets* basis, const double* v, size_t length, double* result,
                                      size_t result_length) {
  return convert(basis, Kind::Adjoint, 0, v, length, result, result_length);
}
