// Answers for one origin from a folder, and for all others from the web, so that a site's external
// links can be checked before it is deployed.
#pragma once

#include <memory>
#include <string>

#include "crawler/fetch/fetcher.h"

namespace sitepath {

std::unique_ptr<Fetcher> make_mixed_fetcher(std::string origin, std::unique_ptr<Fetcher> folder,
                                            std::unique_ptr<Fetcher> web);

}  // namespace sitepath
