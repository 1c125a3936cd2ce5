// The class that Herwig's input files create as ColorFull::TraceBasis. Matchbox_tables has the answers.
#include <Herwig/MatrixElement/Matchbox/Utility/ColourBasis.h>
#include <ThePEG/Interface/ClassDocumentation.h>
#include <ThePEG/Interface/Command.h>
#include <ThePEG/Utilities/DescribeClass.h>

#include "Matchbox_tables.h"

namespace ColorFull {

static_assert(ThePEG::PDT::Colour3 == 3 && ThePEG::PDT::Colour3bar == -3 && ThePEG::PDT::Colour8 == 8 &&
                  ThePEG::PDT::Colour6 == 6 && ThePEG::PDT::Colour6bar == -6,
              "Matchbox_tables reads a colour as its dimension");

class TraceBasis : public Herwig::ColourBasis {
public:
  using Legs = std::vector<ThePEG::PDT::Colour>;
  using Renaming = cfrs::Matchbox_tables::Renaming;

  static void Init();

  void clear() override {
    ColourBasis::clear();
    tables_ = {};
  }

  bool haveColourFlows() const override { return true; }

  std::map<std::size_t, cfrs::Matchbox_tables::Lines> basisList(const Legs& legs) const override {
    return answer([&] { return tables_.basis_list(legs); });
  }

  Renaming indexChange(const Legs& legs, const std::size_t /*size*/, const Renaming& new_legs) const override {
    return answer([&] { return tables_.index_change(legs, new_legs); });
  }

  /// Herwig's own drops the legs that it does not know, and would go on to a basis for other partons.
  Legs normalOrder(const Legs& legs) const override {
    answer([&] { cfrs::Matchbox_tables::require_served({legs.begin(), legs.end()}); });
    return ColourBasis::normalOrder(legs);
  }

protected:
  std::size_t prepareBasis(const Legs& legs) override {
    // ThePEG cites only the objects that say they were used.
    useMe();
    return answer([&] { return tables_.size(legs); });
  }

  void readBasisDetails(const Legs& legs) override { prepareBasis(legs); }

  double scalarProduct(std::size_t a, std::size_t b, const Legs& legs) const override {
    return answer([&] { return tables_.scalar_product(a, b, legs, largeN()); });
  }

  double tMatrixElement(std::size_t emitter, std::size_t a, std::size_t b, const Legs& after, const Legs& before,
                        std::size_t k, std::size_t l, const Renaming& others) const override {
    return answer([&] { return tables_.radiation(emitter, a, b, after, before, k, l, others); });
  }

  bool colourConnected(const ThePEG::cPDVector& process, const Legs& legs, const std::pair<int, bool>& first,
                       const std::pair<int, bool>& second, std::size_t a) const override {
    return answer([&] {
      const Renaming& leg_of = indexMap().at(process);
      const std::size_t one = leg_of.at(first.first);
      const std::size_t other = leg_of.at(second.first);
      return first.second ? tables_.connected(legs, other, one, a) : tables_.connected(legs, one, other, a);
    });
  }

  ThePEG::IBPtr clone() const override { return ThePEG::new_ptr(*this); }
  ThePEG::IBPtr fullclone() const override { return ThePEG::new_ptr(*this); }

private:
  template <class Question> static auto answer(Question question) -> decltype(question()) {
    try {
      return question();
    } catch (const std::exception& error) {
      refuse(error);
    }
  }

  [[noreturn]] __attribute__((noinline)) static void refuse(const std::exception& error) {
    throw ThePEG::Exception() << "ColorFull::TraceBasis: " << error.what() << ThePEG::Exception::runerror;
  }

  std::string implementation(std::string /*arguments*/) { return "ColorFullRs " COLORFULLRS_VERSION; }

  mutable cfrs::Matchbox_tables tables_;
};

void TraceBasis::Init() {
  static ThePEG::ClassDocumentation<TraceBasis> documentation(
      "The trace basis for Matchbox, from ColorFullRs.",
      "Colour algebra in the trace basis followed ColorFull \\cite{Sjodahl:2014opa}, as implemented in ColorFullRs.",
      "\\bibitem{Sjodahl:2014opa}\n"
      "M.~Sj\\\"odahl, ``ColorFull -- a C++ library for calculations in SU(Nc) color space,''\n"
      "arXiv:1412.3967 [hep-ph].\n");

  static ThePEG::Command<TraceBasis> implementation("Implementation", "Names the library behind this class.",
                                                    &TraceBasis::implementation, true);
}

// NOLINTNEXTLINE(cert-err58-cpp): this is how ThePEG learns of a class.
const ThePEG::DescribeNoPIOClass<TraceBasis, Herwig::ColourBasis> description("ColorFull::TraceBasis",
                                                                              "HwColorFull.so");

}  // namespace ColorFull
