// What the classes and the C functions for multiplets share.
#ifndef COLORFULLRS_BRIDGE_MULTIPLETS_H
#define COLORFULLRS_BRIDGE_MULTIPLETS_H

#include "ColorFull/Core/Multiplet_order.h"
#include "call.h"
#include "colorfull/src/ffi/multiplet.rs.h"

struct colorfull_multiplets {
  rust::Box<cfrs::MultipletOrder> order;
};

struct ColorFull::Multiplet_order::Tables {
  rust::Box<cfrs::MultipletOrder> order;
};

namespace cfrs {

/// Without a coupling order, the partons are coupled as they are numbered.
inline rust::Box<MultipletOrder> make_order(int nq, int ng, const std::vector<int>* coupling_order,
                                            const Numbers& numbers) {
  const bool is_ordered = coupling_order != nullptr;
  return call(multiplet_order, nq, ng, is_ordered, Wire(is_ordered ? *coupling_order : std::vector<int>()), numbers);
}

inline std::vector<ColorFull::Multiplet> read_chain(Reader& reader) {
  std::vector<ColorFull::Multiplet> chain(reader.length());
  for (ColorFull::Multiplet& step : chain) {
    reader.get(step.parton);
    reader.get(step.dynkin_labels);
    reader.get(step.dimension);
    reader.get(step.casimir);
    reader.get(step.copy);
    reader.get(step.copies);
    reader.get(step.name);
  }
  return chain;
}

}  // namespace cfrs

#endif
