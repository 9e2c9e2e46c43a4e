// Ready answers to the questions that a site's owner asks first.
#pragma once

#include <string>
#include <vector>

#include "base/table.h"
#include "site/site.h"

namespace sitepath {

struct Report {
  std::string name;
  std::string summary;
  std::string query;  // Empty unless the report is built on one.
  // Turns the query's rows into the report. Null if they are the report.
  Table (*finish)(const Site& site, const Table& rows) = nullptr;

  // The nodes of an imported graph have no status or type, and all count as pages.
  std::string query_on(const Graph& graph) const;
  Table rows(const Site& site) const;
};

const std::vector<Report>& reports();

// Throws InputError.
const Report& report_named(const std::string& name);

}  // namespace sitepath
