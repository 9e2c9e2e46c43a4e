// Applies a job's [tree].
#pragma once

#include <string>
#include <vector>

#include "site/tree/filing.h"
#include "site/tree/forest.h"

namespace sitepath {

// Where several patterns fit a page, the one that spells out the most holds. Returns a warning for
// each correction that could not be made in full.
std::vector<std::string> apply_corrections(std::vector<TreeCorrection> corrections,
                                           const Survey& survey, Forest& forest);

}  // namespace sitepath
