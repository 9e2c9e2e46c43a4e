// The options that most commands share, and what they open.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.h"
#include "cli/output/table_format.h"
#include "optimizer/engine.h"
#include "pipeline/derivation.h"

namespace sitepath {

struct Context {
  std::optional<std::string> db;
  std::optional<int64_t> crawl;
  Format format = Format::kTable;

  std::string db_path() const { return db.value_or("site.db"); }
  Site open_site() const;

  Option db_option();
  Option format_option();

  // `own`, followed by --db and --format; for reading, also --crawl.
  std::vector<Option> for_writing(std::vector<Option> own = {});
  std::vector<Option> for_reading(std::vector<Option> own = {});
};

// --plan, --schema, --timeout and --max-memory.
std::vector<Option> query_options(QueryOptions& options, std::vector<Option> own);

// Warns of the definitions that do not hold.
void warn_of_unbuilt(const Derivation& derivation);

}  // namespace sitepath
