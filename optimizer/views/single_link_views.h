// The views that a partial rewriting may add: single links.
#pragma once

#include <vector>

#include "graph/alphabet.h"
#include "query/automaton.h"
#include "query/syntax.h"

namespace sitepath {

struct SingleLinkView {
  ViaPath route;
  Automaton automaton;
  bool is_elementary;  // One constant, such as an imported label or a text, and not a wider test.
};

// The steps of a path as written, which together are always enough for an exact rewriting; and,
// `with_labels`, each label that could stand for several of them.
std::vector<SingleLinkView> single_link_views(const ViaPath& route, const Alphabet& alphabet,
                                              bool with_labels);

}  // namespace sitepath
