#include "bridge/c_status.h"
#include "bridge/charges.h"
#include "bridge/multiplets.h"

using namespace cfrs;

struct colorfull_charges {
  rust::Box<ColorCharges> charges;
};

namespace {

using Doubles = rust::Slice<const double>;

/// Checks the state and the number of partons, and copies what `work` makes of the state.
template <class Work>
int write_image(const colorfull_charges* charges, const double* v, std::size_t length, std::size_t partons,
                double* result, Work work) {
  return status_of({charges, v, result}, [&] {
    require_count(length, colorfull_charges_size(charges), "the length of the state");
    require_count(partons, colorfull_charges_partons(charges), "the number of partons");
    const rust::Vec<double> image = work(*charges->charges, Doubles(v, 2 * length));
    std::copy_n(image.data(), image.size(), result);
  });
}

int write_many(const colorfull_charges* charges, bool exponentiates, const double* v, std::size_t length,
               std::size_t count, const double* c, std::size_t partons, std::size_t c_count, double* results) {
  return status_of({charges}, [&] {
    require_count(length, colorfull_charges_size(charges), "the length of the state");
    require_count(partons, colorfull_charges_partons(charges), "the number of partons");
    run_many(*charges->charges, exponentiates, v, count, c, c_count, results);
  });
}

rust::Vec<double> of_length(rust::Vec<double> state, std::size_t length) {
  require_count(length, state.size() / 2, "the length of the result");
  return state;
}

}  // namespace

int colorfull_charges_create(int quark_pairs, int gluons, double nc, double tr, colorfull_charges** charges) {
  return status_of({static_cast<const void*>(charges)}, [&] {
    *charges = nullptr;
    *charges = new colorfull_charges{charges_for(quark_pairs, gluons, numbers_for(nc, tr))};
  });
}

int colorfull_charges_create_partons(const int* partons, size_t count, double nc, double tr,
                                     colorfull_charges** charges) {
  return status_of({static_cast<const void*>(charges)}, [&] {
    *charges = nullptr;
    *charges = new colorfull_charges{charges_for_partons(array_of(partons, {count}), numbers_for(nc, tr))};
  });
}

int colorfull_charges_create_multiplet(const colorfull_multiplets* basis, colorfull_charges** charges) {
  return status_of({static_cast<const void*>(charges)}, [&] {
    *charges = nullptr;
    require(basis != nullptr, "the basis is a null pointer");
    *charges = new colorfull_charges{charges_for_multiplets(*basis->order)};
  });
}

void colorfull_charges_destroy(colorfull_charges* charges) { delete charges; }

size_t colorfull_charges_size(const colorfull_charges* charges) {
  return charges == nullptr ? 0 : charges->charges->size();
}

size_t colorfull_charges_partons(const colorfull_charges* charges) {
  return charges == nullptr ? 0 : charges->charges->partons();
}

int colorfull_charges_dipoles(const colorfull_charges* charges, const double* v, size_t length, const double* c,
                              size_t partons, double* result) {
  return write_image(charges, v, length, partons, result, [&](const ColorCharges& own, Doubles state) {
    return charges_dipoles(own, state, array_of(c, {partons, partons, 2}), partons);
  });
}

int colorfull_charges_evolve(const colorfull_charges* charges, const double* v, size_t length, const double* c,
                             size_t partons, double* result) {
  return write_image(charges, v, length, partons, result, [&](const ColorCharges& own, Doubles state) {
    return charges_evolve(own, state, array_of(c, {partons, partons, 2}), partons);
  });
}

int colorfull_charges_dipoles_many(const colorfull_charges* charges, const double* v, size_t length, size_t count,
                                   const double* c, size_t partons, size_t c_count, double* results) {
  return write_many(charges, false, v, length, count, c, partons, c_count, results);
}

int colorfull_charges_evolve_many(const colorfull_charges* charges, const double* v, size_t length, size_t count,
                                  const double* c, size_t partons, size_t c_count, double* results) {
  return write_many(charges, true, v, length, count, c, partons, c_count, results);
}

int colorfull_charges_apply(const colorfull_charges* charges, const char* text, const double* v, size_t length,
                            double* result) {
  return write_image(charges, v, length, colorfull_charges_partons(charges), result,
                     [&](const ColorCharges& own, Doubles state) {
                       require(text != nullptr, "an argument is a null pointer");
                       return charges_apply(own, bytes_of(text, std::strlen(text)), state);
                     });
}

int colorfull_charges_emit(const colorfull_charges* charges, const double* v, size_t length, const double* w,
                           size_t partons, double* result, size_t result_length) {
  return write_image(charges, v, length, partons, result, [&](const ColorCharges& own, Doubles state) {
    return of_length(charges_emit(own, state, array_of(w, {partons, 2})), result_length);
  });
}

int colorfull_charges_split(const colorfull_charges* charges, const double* v, size_t length, int gluon, double* result,
                            size_t result_length) {
  return write_image(charges, v, length, colorfull_charges_partons(charges), result,
                     [&](const ColorCharges& own, Doubles state) {
                       return of_length(charges_split(own, state, gluon), result_length);
                     });
}

int colorfull_charges_double_correlators(const colorfull_charges* charges, const double* v, size_t length,
                                         double* result, size_t partons) {
  return write_image(charges, v, length, partons, result, charges_doubles);
}

int colorfull_charges_triple_correlators(const colorfull_charges* charges, const double* v, size_t length,
                                         double* result, size_t partons) {
  return write_image(charges, v, length, partons, result, charges_triples);
}
