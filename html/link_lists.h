// Resolves the lists that a page wrote, and drops what cannot bear on the tree.
#pragma once

#include <vector>

#include "html/address_book.h"
#include "html/markup.h"

namespace sitepath {

std::vector<LinkList> resolve_lists(const Markup& markup, AddressBook& book);

}  // namespace sitepath
