#include <functional>

#include "ColorFull/Core/Col_basis.h"
#include "ColorFull/colorfull.h"
#include "bridge/call.h"
#include "colorfull/src/ffi/sum.rs.h"

using namespace cfrs;

struct colorfull_sum {
  rust::Box<ColorSum> sum;
  /// Its kind is General for a basis from a file.
  Process process;
};

namespace {

// A plain array, since a thread may call us while its destructors run.
thread_local std::array<char, 1024> last_error;

int failure(int status, const char* message) {
  std::strncpy(last_error.data(), message, last_error.size() - 1);
  return status;
}

void require(bool holds, const char* message) {
  if (!holds) throw std::invalid_argument(message);
}

/// Runs `work` once no pointer is null, and turns its exceptions into a status.
template <class Work> int status_of(std::initializer_list<const void*> pointers, Work work) noexcept {
  const Without_traps without_traps;
  try {
    for (const void* pointer : pointers) require(pointer != nullptr, "an argument is a null pointer");
    work();
    return COLORFULL_OK;
  } catch (const std::invalid_argument& error) {
    return failure(COLORFULL_BAD_ARGUMENT, error.what());
  } catch (const std::exception& error) {
    return failure(COLORFULL_FAILED, error.what());
  }
}

void require_count(std::size_t given, std::size_t expected, const char* what) {
  if (given != expected)
    throw std::invalid_argument(what + (" is " + std::to_string(given)) + ", but must be " + std::to_string(expected));
}

rust::Slice<const double> amplitude(const colorfull_sum* sum, const double* v, std::size_t length) {
  require_count(length, colorfull_sum_size(sum), "the length of the amplitude");
  return {v, 2 * length};
}

const Process& standard_process(const colorfull_sum* sum) {
  require(sum->process.kind != Kind::General, "the vectors of a basis from a file are listed in that file");
  return sum->process;
}

template <class Make> int create(const Process& process, colorfull_sum** handle, Make make) {
  return status_of({static_cast<const void*>(handle)}, [&] {
    *handle = nullptr;
    *handle = new colorfull_sum{make(), process};
  });
}

Numbers numbers_for(double nc, double tr) { return {nc, tr, casimir(nc, tr), false}; }

int create_standard(const Process& process, double nc, double tr, colorfull_sum** handle) {
  return create(process, handle, [&] { return sum_for_process(process, numbers_for(nc, tr)); });
}

}  // namespace

const char* colorfull_last_error() { return last_error.data(); }

int colorfull_sum_create(int quark_pairs, int gluons, int loops, double nc, double tr, colorfull_sum** sum) {
  if (loops == COLORFULL_ALL_ORDERS) loops = std::numeric_limits<int>::max();
  return create_standard({Kind::Trace, quark_pairs, gluons, loops}, nc, tr, sum);
}

int colorfull_sum_create_tree_gluon(int gluons, double nc, double tr, colorfull_sum** sum) {
  return create_standard({Kind::TreeLevelGluon, 0, gluons, 0}, nc, tr, sum);
}

int colorfull_sum_create_from_file(const char* path, double nc, double tr, colorfull_sum** sum) {
  return create({Kind::General, 0, 0, 0}, sum, [&] {
    require(path != nullptr, "the path is a null pointer");
    ColorFull::Col_basis basis;
    basis.read_in_Col_basis(path);
    return sum_for_basis(Kind::General, Wire(basis.cb), numbers_for(nc, tr));
  });
}

void colorfull_sum_destroy(colorfull_sum* sum) { delete sum; }

size_t colorfull_sum_size(const colorfull_sum* sum) { return sum == nullptr ? 0 : sum_size(*sum->sum); }
size_t colorfull_sum_partons(const colorfull_sum* sum) { return sum == nullptr ? 0 : highest_parton(*sum->sum); }

int colorfull_sum_vector(const colorfull_sum* sum, size_t index, char* text, size_t capacity) {
  return status_of({sum, text}, [&] {
    std::ostringstream out;
    out << ask<ColorFull::Col_str>(order_vector, standard_process(sum), index);
    const std::string vector = out.str();
    if (capacity <= vector.size()) require_count(capacity, vector.size() + 1, "the capacity for the text");
    std::memcpy(text, vector.c_str(), vector.size() + 1);
  });
}

int colorfull_sum_index(const colorfull_sum* sum, const char* text, size_t* index) {
  return status_of({sum, text, index},
                   [&] { *index = order_index(standard_process(sum), Wire(ColorFull::Col_str(text))); });
}

int colorfull_sum_square(const colorfull_sum* sum, const double* v, size_t length, double* square) {
  return status_of({sum, v, square}, [&] {
    const rust::Slice<const double> ket = amplitude(sum, v, length);
    *square = sum_product(*sum->sum, ket, ket).re;
  });
}

int colorfull_sum_squares(const colorfull_sum* sum, const double* v, size_t length, size_t count, double* squares) {
  return status_of({sum, v, squares}, [&] {
    const std::size_t stride = amplitude(sum, v, length).size();
    std::vector<const double*> starts(count);
    for (std::size_t index = 0; index < count; ++index) starts[index] = v + index * stride;
    sum_squares(*sum->sum, starts.data(), {squares, count});
  });
}

int colorfull_sum_product(const colorfull_sum* sum, const double* u, const double* v, size_t length, double* product) {
  return status_of({sum, u, v, product}, [&] {
    const Complex result = sum_product(*sum->sum, amplitude(sum, u, length), amplitude(sum, v, length));
    product[0] = result.re;
    product[1] = result.im;
  });
}

int colorfull_sum_apply(const colorfull_sum* sum, const double* v, size_t length, double* result) {
  return status_of({sum, v, result}, [&] {
    const rust::Slice<const double> ket = amplitude(sum, v, length);
    const std::less<const double*> is_before;
    require(!is_before(result, v + ket.size()) || !is_before(v, result + ket.size()),
            "the result overlaps the amplitude");
    sum_apply(*sum->sum, ket, {result, ket.size()});
  });
}

int colorfull_sum_correlators(const colorfull_sum* sum, const double* v, size_t length, double* matrix,
                              size_t partons) {
  return status_of({sum, v, matrix}, [&] {
    require_count(partons, colorfull_sum_partons(sum), "the number of partons");
    sum_correlators(*sum->sum, amplitude(sum, v, length), {matrix, partons * partons});
  });
}
