// Many events in one call, in each layout and through C++ and C.
#include "ColorFull/Core/Color_sum.h"
#include "ColorFull/colorfull.h"
#include "check.h"

namespace {

constexpr std::size_t helicities = 3, stride = 40;

/// The same amplitudes as lists, and as split arrays whose unused events are not numbers.
template <class Real> struct Events {
  std::vector<std::vector<cvec>> lists;
  std::vector<Real> re, im;

  Events(std::size_t size, std::size_t count)
      : lists(count), re(helicities * size * stride, std::numeric_limits<Real>::quiet_NaN()), im(re) {
    for (std::size_t event = 0; event < count; ++event)
      for (std::size_t h = 0; h < helicities; ++h) {
        lists[event].push_back(some_amplitudes(size, static_cast<double>(event * helicities + h)));
        for (std::size_t i = 0; i < size; ++i) {
          re[(h * size + i) * stride + event] = static_cast<Real>(lists[event][h][i].real());
          im[(h * size + i) * stride + event] = static_cast<Real>(lists[event][h][i].imag());
        }
      }
  }
};

template <class Real> void compare_split(const Color_sum& sum, std::size_t count, double tolerance) {
  const Events<Real> events(sum.size(), count);
  const std::vector<Real> weights{2, 0.5, -0.25};
  Split_amplitudes<Real> split(events.re.data(), events.im.data(), sum.size(), count);
  split.stride = stride;
  split.helicities = helicities;
  split.weights = weights.data();
  const std::size_t partons = sum.partons();
  std::vector<Real> squares(count + 1, 7), matrices(count * partons * partons + 1, 7);
  sum.split_squares(split, squares.data());
  sum.split_correlators(split, matrices.data());
  CHECK(squares.back() == 7 && matrices.back() == 7);
  for (std::size_t event = 0; event < count; ++event) {
    const std::vector<dmatr> each = sum.correlators_many(events.lists[event]);
    double square = 0, correlator = 0, scale = 0;
    for (std::size_t h = 0; h < helicities; ++h) {
      scale += sum.square(events.lists[event][h]);
      square += weights[h] * sum.square(events.lists[event][h]);
      correlator += weights[h] * each[h][2][0];
    }
    CHECK(std::abs(squares[event] - square) < tolerance * scale);
    CHECK(std::abs(matrices[2 * partons * count + event] - correlator) < 3 * tolerance * scale);
  }
}

using Handle = std::unique_ptr<colorfull_sum, void (*)(colorfull_sum*)>;

Handle tree_sum(int pairs, int gluons) {
  colorfull_sum* handle = nullptr;
  CHECK(colorfull_sum_create(pairs, gluons, 0, 3, 0.5, &handle) == COLORFULL_OK);
  return {handle, colorfull_sum_destroy};
}

}  // namespace

TEST(split_arrays_are_summed_over_helicities) {
  for (const Basis_order& order : {Basis_order(1, 2), Basis_order(2, 3, 0), Basis_order(1, 5, 0),
                                   Basis_order::tree_level_gluon(6), Basis_order::adjoint(6)})
    for (const std::size_t count : {0, 1, 2, 8, 37}) {
      compare_split<double>(Color_sum(order), count, 1e-12);
      compare_split<float>(Color_sum(order), count, 1e-5);
    }
}

TEST(a_nan_stays_in_its_event) {
  for (const int gluons : {2, 4, 5}) {
    const Handle handle = tree_sum(2, gluons);
    const Color_sum sum(2, gluons, 0);
    const std::size_t size = sum.size(), partons = sum.partons(), count = 11;
    cvec all = some_amplitudes(count * size);
    all[4 * size + 1] = std::nan("");
    const auto* v = reinterpret_cast<const double*>(all.data());
    dvec squares(count), matrices(count * partons * partons);
    CHECK(colorfull_sum_squares(handle.get(), v, size, count, squares.data()) == COLORFULL_OK);
    CHECK(colorfull_sum_correlators_many(handle.get(), v, size, count, matrices.data(), partons) == COLORFULL_OK);
    CHECK(std::isnan(squares[4]) && std::isnan(matrices[4 * partons * partons + 1]));
    for (const std::size_t event : {0, 3, 5, 10}) {
      const cvec own(all.data() + event * size, all.data() + (event + 1) * size);
      CHECK_CLOSE(squares[event], sum.square(own));
      CHECK_CLOSE(matrices[(event * partons + 1) * partons + 4] / squares[event],
                  sum.correlators(own)[1][4] / squares[event]);
    }
  }
}

TEST(pairs_of_amplitudes_have_products_and_correlators) {
  const Handle handle = tree_sum(1, 3);
  const Color_sum sum(1, 3, 0);
  const std::size_t size = 6, partons = 5, count = 11;
  const cvec u = some_amplitudes(count * size), v = some_amplitudes(count * size, 0.5);
  const auto doubles = [](const cvec& all) { return reinterpret_cast<const double*>(all.data()); };
  dvec products(2 * count), matrices(2 * count * partons * partons);
  CHECK(colorfull_sum_products(handle.get(), doubles(u), doubles(v), size, count, products.data()) == COLORFULL_OK);
  CHECK(colorfull_sum_correlated_products(handle.get(), doubles(u), doubles(v), size, count, matrices.data(),
                                          partons) == COLORFULL_OK);
  const cvec bra(u.end() - size, u.end()), ket(v.end() - size, v.end());
  CHECK_CLOSE(cnum(products[2 * count - 2], products.back()), sum.product(bra, ket));
  CHECK_CLOSE(cnum(matrices[matrices.size() - 2], matrices.back()), 3.0 * sum.product(bra, ket));
  const std::vector<std::vector<cvec>> each = sum.correlated_products({ket, bra}, {ket, ket});
  CHECK_CLOSE(each[0][0][3], cnum(sum.correlators(ket)[0][3]));
  CHECK_CLOSE(each[1][4][3], cnum(matrices[matrices.size() - 4], matrices[matrices.size() - 3]));
  CHECK_THROWS(sum.correlated_products({bra}, {}), "1 bras, but 0 kets");
}

TEST(a_refused_batch_writes_nothing) {
  const Handle handle = tree_sum(1, 2);
  const colorfull_sum* sum = handle.get();
  const std::size_t huge = std::numeric_limits<std::size_t>::max() / 2;
  const dvec v(16, 1);
  const double* in = v.data();
  dvec out(64, 7);
  for (const int status :
       {colorfull_sum_correlators_many(sum, in, 3, 2, out.data(), 4),
        colorfull_sum_correlators_many(sum, in, 2, 2, out.data(), 5),
        colorfull_sum_correlators_many(sum, nullptr, 2, 2, out.data(), 4),
        colorfull_sum_correlators_many(sum, in, 2, 2, nullptr, 4),
        colorfull_sum_correlators_many(nullptr, in, 2, 2, out.data(), 4),
        colorfull_sum_correlators_many(sum, in, 2, huge, out.data(), 4),
        colorfull_sum_squares(sum, in, 2, huge, out.data()), colorfull_sum_squares(sum, out.data(), 2, 2, &out[7]),
        colorfull_sum_products(sum, in, out.data(), 2, 2, &out[7]),
        colorfull_sum_products(sum, nullptr, in, 2, 2, out.data()),
        colorfull_sum_correlated_products(sum, in, in, 2, 2, out.data(), 3),
        colorfull_sum_squares_split(sum, in, in, 2, 4, 3, 1, nullptr, out.data()),
        colorfull_sum_squares_split(sum, in, nullptr, 2, 4, 4, 1, nullptr, out.data()),
        colorfull_sum_squares_split(sum, in, in, 2, 4, 4, huge, nullptr, out.data()),
        colorfull_sum_correlators_split(sum, in, in, 2, 4, 4, 1, nullptr, out.data(), 3)})
    CHECK(status == COLORFULL_BAD_ARGUMENT);
  CHECK(colorfull_sum_correlators_many(sum, nullptr, 2, 0, nullptr, 4) == COLORFULL_OK);
  CHECK_THROWS(Color_sum(1, 2).split_squares({in, in, 2, 4}, out.data()), "is 2, but must be 3");
  CHECK(out == dvec(64, 7));
}

TEST(helicities_without_weights_count_once_each) {
  const Handle handle = tree_sum(1, 0);
  const std::vector<float> re{1, 2}, im{0, 3};
  std::vector<float> out(4);
  CHECK(colorfull_sum_squares_split_float(handle.get(), re.data(), im.data(), 1, 1, 1, 2, nullptr, out.data()) == 0);
  CHECK_EQUAL(out[0], 42);
  CHECK(colorfull_sum_correlators_split_float(handle.get(), re.data(), im.data(), 1, 1, 1, 2, nullptr, out.data(), 2) ==
        0);
  CHECK(out == (std::vector<float>{56, -56, -56, 56}));
  CHECK(colorfull_sum_squares_split_float(handle.get(), re.data(), im.data(), 1, 1, 1, 0, nullptr, out.data()) == 0);
  CHECK_EQUAL(out[0], 0);
}

TEST(the_adjoint_basis_is_chains_of_structure_constants) {
  const Basis_order order = Basis_order::adjoint(5);
  CHECK(order.size() == 6 && order.at(3) == Col_str("[(1,3,4,2,5)]"));
  CHECK_EQUAL(order.index_of(Col_str("[(2,5,1,3,4)]")), 3);
  CHECK_THROWS(order.index_of(Col_str("[(1,5,2,3,4)]")), "is not in the adjoint basis");
  CHECK_OUT_OF_RANGE(order.amplitude(6));

  Col_basis basis = order.basis();
  basis.scalar_product_matrix_num();
  const Col_amp chain("[f(1,3,6)f(6,4,7)f(7,2,5)]");
  CHECK_CLOSE(value(basis.Col_fun.scalar_product(chain, order.amplitude(3))), 216);
  CHECK_CLOSE(value(basis.Col_fun.scalar_product(chain, basis.at(2))), basis.d_spm[3][2]);
  const cvec u = some_amplitudes(6), v = some_amplitudes(6, 0.5);
  CHECK_CLOSE(Color_sum(order).product(u, v), basis.scalar_product_num(u, v));
  CHECK_CLOSE(Color_sum(order).correlators(v)[1][3], Color_sum(basis).correlators(v)[1][3]);

  colorfull_sum* handle = nullptr;
  std::size_t index = 0;
  CHECK(colorfull_sum_create_adjoint(5, 3, 0.5, &handle) == COLORFULL_OK);
  CHECK(colorfull_sum_index(handle, "[(1,3,4,2,5)]", &index) == COLORFULL_OK && index == 3);
  colorfull_sum_destroy(handle);
  CHECK(colorfull_sum_create_adjoint(14, 3, 0.5, &handle) == COLORFULL_FAILED && handle == nullptr);
}
