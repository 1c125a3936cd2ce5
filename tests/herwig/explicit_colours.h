// A density matrix of SU(3) as explicit tensors, made with Gell-Mann's matrices and nothing of ColorFullRs.
#ifndef COLORFULLRS_TESTS_HERWIG_EXPLICIT_COLOURS_H
#define COLORFULLRS_TESTS_HERWIG_EXPLICIT_COLOURS_H

#include <array>
#include <complex>
#include <map>
#include <vector>

namespace explicit_colours {

using Number = std::complex<double>;
using Tensor = std::vector<Number>;
using Matrix = std::array<std::array<Number, 3>, 3>;

inline Matrix generator(int a) {
  static const std::array<std::pair<int, int>, 3> planes{{{0, 1}, {0, 2}, {1, 2}}};
  Matrix t{};
  if (a < 6) {
    const std::pair<int, int> plane = planes.at(a / 2);
    t[plane.first][plane.second] = a % 2 == 0 ? Number(0.5) : Number(0, -0.5);
    t[plane.second][plane.first] = std::conj(t[plane.first][plane.second]);
  } else {
    const double eighth = 1 / std::sqrt(12.0);
    t[0][0] = a == 6 ? 0.5 : eighth;
    t[1][1] = a == 6 ? -0.5 : eighth;
    t[2][2] = a == 6 ? 0 : -2 * eighth;
  }
  return t;
}

inline Matrix product_of(const std::vector<int>& gluons) {
  Matrix product{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (const int gluon : gluons) {
    const Matrix left = product, right = generator(gluon);
    for (int i = 0; i < 3; ++i)
      for (int j = 0; j < 3; ++j)
        product[i][j] = left[i][0] * right[0][j] + left[i][1] * right[1][j] + left[i][2] * right[2][j];
  }
  return product;
}

inline Number trace_of(const std::vector<int>& gluons) {
  const Matrix product = product_of(gluons);
  return product[0][0] + product[1][1] + product[2][2];
}

/// Turns one index of a tensor into two. The second becomes the tensor's slowest.
struct Vertex {
  struct Entry {
    int old, kept, added;
    Number factor;
  };

  template <class Factor>
  Vertex(int old_values, int kept_values, int added_values, Factor factor)
      : old_size(old_values), kept_size(kept_values), added_size(added_values) {
    for (int at = 0; at < old_size * kept_size * added_size; ++at) {
      Entry entry{at % old_size, at / old_size % kept_size, at / old_size / kept_size, 0};
      entry.factor = factor(entry.old, entry.kept, entry.added);
      if (std::abs(entry.factor) > 1e-14) entries.push_back(entry);
    }
  }

  /// The index has `stride` faster entries below it.
  void add_image(const Tensor& tensor, std::size_t stride, Number weight, Tensor& image) const {
    const std::size_t blocks = tensor.size() / stride / old_size;
    image.resize(blocks * stride * kept_size * added_size);
    for (const Entry& entry : entries) {
      const Number factor = weight * entry.factor;
      for (std::size_t block = 0; block < blocks; ++block) {
        const Number* const from = &tensor[(block * old_size + entry.old) * stride];
        Number* const to = &image[((entry.added * blocks + block) * kept_size + entry.kept) * stride];
        for (std::size_t at = 0; at < stride; ++at) to[at] += factor * from[at];
      }
    }
  }

  int old_size, kept_size, added_size;
  std::vector<Entry> entries;
};

/// The charge of an outgoing quark (3), antiquark (-3) or gluon (8).
inline const Vertex& charge(int colour) {
  static const Vertex quark(3, 3, 8, [](int j, int i, int a) { return generator(a)[i][j]; });
  static const Vertex antiquark(3, 3, 8, [](int j, int i, int a) { return -generator(a)[j][i]; });
  static const Vertex gluon(8, 8, 8,
                            [](int c, int b, int a) { return 2.0 * (trace_of({b, a, c}) - trace_of({b, c, a})); });
  return colour == 8 ? gluon : colour == 3 ? quark : antiquark;
}

/// A gluon's index becomes the quark's, and the antiquark's is added.
inline const Vertex& splitting() {
  static const Vertex vertex(8, 3, 3, [](int a, int i, int j) { return generator(a)[i][j]; });
  return vertex;
}

/// The sum of ket times conj(bra) over some terms. The first index is the fastest.
class Density {
public:
  using Lines = std::vector<std::vector<std::size_t>>;
  using Weights = std::map<std::pair<std::size_t, std::size_t>, Number>;

  Density() = default;
  explicit Density(std::vector<int> colours) : colours_(std::move(colours)) {}

  int colour(std::size_t index) const { return colours_.at(index); }
  std::size_t indices() const { return colours_.size(); }
  std::size_t entries() const { return terms_.size() * stride(indices()); }

  /// A product of lines, each open if it starts with a quark.
  Tensor tensor_of(const Lines& lines) const {
    Tensor tensor(stride(indices()), 1);
    for (std::size_t at = 0; at < tensor.size(); ++at)
      for (const std::vector<std::size_t>& line : lines) {
        std::vector<int> values;
        values.reserve(line.size());
        for (const std::size_t index : line)
          values.push_back(static_cast<int>(at / stride(index)) % std::abs(colours_[index]));
        tensor[at] *= colours_[line[0]] == 8
                          ? trace_of(values)
                          : product_of({values.begin() + 1, values.end() - 1})[values.front()][values.back()];
      }
    return tensor;
  }

  void add(const Tensor& amplitude) { terms_.push_back({amplitude, amplitude}); }

  void emit(const Weights& weights) {
    std::vector<Term> terms;
    for (const Term& term : terms_) {
      std::map<std::size_t, Tensor> bras;
      for (const auto& weight : weights)
        add_charge(term.bra, weight.first.second, std::conj(weight.second), bras[weight.first.first]);
      for (auto& bra : bras) {
        terms.push_back({{}, std::move(bra.second)});
        add_charge(term.ket, bra.first, 1, terms.back().ket);
      }
    }
    terms_.swap(terms);
    colours_.push_back(8);
  }

  void split(std::size_t gluon) {
    for (Term& term : terms_)
      for (Tensor* const tensor : {&term.ket, &term.bra}) {
        Tensor image;
        splitting().add_image(*tensor, stride(gluon), 1, image);
        tensor->swap(image);
      }
    colours_[gluon] = 3;
    colours_.push_back(-3);
  }

  /// The real part of each tr(Ti.Tk rho), for i <= k.
  std::map<std::pair<std::size_t, std::size_t>, double> correlators() const {
    std::map<std::pair<std::size_t, std::size_t>, double> sums;
    for (const Term& term : terms_) {
      std::vector<Tensor> bras(indices());
      for (std::size_t k = 0; k < indices(); ++k) {
        Tensor ket;
        add_charge(term.ket, k, 1, ket);
        add_charge(term.bra, k, 1, bras[k]);
        for (std::size_t i = 0; i <= k; ++i) {
          double sum = 0;
          for (std::size_t at = 0; at < ket.size(); ++at)
            sum += bras[i][at].real() * ket[at].real() + bras[i][at].imag() * ket[at].imag();
          sums[{i, k}] += sum;
        }
      }
    }
    return sums;
  }

private:
  struct Term {
    Tensor ket, bra;
  };

  std::size_t stride(std::size_t index) const {
    std::size_t product = 1;
    for (std::size_t faster = 0; faster < index; ++faster) product *= std::abs(colours_[faster]);
    return product;
  }

  void add_charge(const Tensor& tensor, std::size_t index, Number weight, Tensor& image) const {
    charge(colours_[index]).add_image(tensor, stride(index), weight, image);
  }

  std::vector<int> colours_;
  std::vector<Term> terms_;
};

}  // namespace explicit_colours

#endif
