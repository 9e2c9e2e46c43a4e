// Resolves the lists that a page wrote, and drops what cannot bear on the tree.
#pragma once

#include <vector>

#include "crawler/html/address_book.h"
#include "crawler/html/markup.h"

namespace sitepath {

std::vector<LinkList> resolve_lists(const Markup& markup, AddressBook& book);

}  // namespace sitepath
