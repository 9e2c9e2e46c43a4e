// One table of an experiment.
#pragma once

#include <string>
#include <vector>

#include "base/table.h"

namespace sitepath {

struct ExperimentResult {
  std::string name;  // For its files.
  std::string title;
  std::string note;
  Table table;
  size_t naming_columns = 1;         // This many, from the left, tell the rows apart.
  std::vector<std::string> charted;  // The columns to draw, if any.
};

// A group of bars for each row, on a logarithmic scale, as SVG.
std::string bar_chart(const ExperimentResult& result);

}  // namespace sitepath
