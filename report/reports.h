// Ready answers to the questions that a site's owner asks first.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/table.h"
#include "site/site.h"

namespace sitepath {

// A report is a query, whose rows are its own, or else a function.
struct Report {
  using Function = Table (*)(const Site& site);

  struct Order {
    std::string name;
    Function rows;
  };

  std::string name;
  std::string summary;
  std::vector<std::string> page_columns;  // The names of the columns that hold a page's URL.
  // Beside a function, it is the query that the function starts from, which a user can start from
  // too.
  std::string_view query;
  Function function = nullptr;

  std::vector<Order> orders;            // The rankings to choose from, if it has several.
  std::optional<size_t> default_limit;  // Set if only the first rows are of interest.
  bool is_about_orphans = false;        // A gap can make it wrong: see Graph::gap_about_orphans().

  // Keeps to the bounds that are in force, if there are any.
  Table rows(const Site& site) const;
};

const std::vector<Report>& reports();

// Throws InputError.
const Report& report_named(const std::string& name);

}  // namespace sitepath
