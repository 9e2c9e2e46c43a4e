// Recognises the parameter that holds a session's id, by the way in which a page hands it out.
//
// The look of a value is not enough, since invoices and commits have random ids too. But those
// differ from link to link, where a session's id is put on all of a page's links alike.
#pragma once

#include <string_view>
#include <vector>

#include "graph/graph_draft.h"

namespace sitepath {

// The names of the parameters by which the page puts one opaque token, which its own address does
// not hold, on most of its links within its origin. They point into `urls`.
std::vector<std::string_view> session_parameters_of(std::string_view url,
                                                    std::span<const LinkDraft> links,
                                                    const Interner& urls);

}  // namespace sitepath
