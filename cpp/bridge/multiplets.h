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
  rust::Slice<const int> order;
  if (coupling_order != nullptr) order = {coupling_order->data(), coupling_order->size()};
  return call(multiplet_order, nq, ng, coupling_order != nullptr, order, numbers);
}

inline std::vector<ColorFull::Multiplet> chain_of(const MultipletOrder& order, std::size_t index) {
  std::vector<ColorFull::Multiplet> chain;
  for (const Step& step : call(multiplet_chain, order, index)) {
    ColorFull::Multiplet multiplet;
    multiplet.parton = step.parton;
    multiplet.dynkin_labels.assign(step.dynkin_labels.begin(), step.dynkin_labels.end());
    multiplet.dimension = step.dimension;
    multiplet.casimir = step.casimir;
    multiplet.copy = step.copy;
    multiplet.copies = step.copies;
    multiplet.name = std::string(step.name);
    chain.push_back(std::move(multiplet));
  }
  return chain;
}

}  // namespace cfrs

#endif
