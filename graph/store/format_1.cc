#include "graph/store/format_1.h"

#include "base/codec.h"
#include "base/compression.h"
#include "graph/store/tables.h"

namespace sitepath {
namespace {

// Reads the members of a header in the order in which format 1 wrote them, and gives each the name
// that it has in format 2. The orders and sizes here describe released files and never change.
class HeaderTranslator {
 public:
  HeaderTranslator(std::string_view header, int64_t first_chunk)
      : bytes_(decompress(header)), header_(bytes_, 1), next_chunk_(first_chunk) {}

  Directory translate(std::string_view kind) {
    if (kind == "graph") graph();
    if (kind == "schema") schema();
    if (kind == "index") index();
    if (kind == "view") view();
    return std::move(directory_);
  }

 private:
  using Text = std::string;

  void graph() {
    value<bool>("imported");
    value<std::vector<std::tuple<Text, Text>>>("declared_labels");
    value<uint32_t>("parsed_count");
    column("roots", 4);
    lists("urls", 1);
    lists("titles", 1);
    column("facts", 12);
    lists("content_types", 1);
    column("documents", 8);
    lists("aliases.urls", 1);
    column("aliases.pages", 4);
    adjacency("links");
    column("kinds", 1);
    column("link_spellings", 4);
    lists("spellings", 1);
    column("spelling_texts", 4);
    lists("texts", 1);
    column("text_spellings", 4);
    lists("alphabet.names", 1);
    lists("alphabet.tests", 1);
    column("alphabet.origins", 1);
    lists("alphabet.members", 4);
    column("alphabet.class_sizes", 4);
    value<double>("statistics.mean_depth");
    column("statistics.next_forward", 4);
    column("statistics.next_backward", 4);
  }

  void schema() {
    value<Text>("name");
    value<Text>("via_text");
    value<bool>("inferred");
    column("via", 4);
    value<std::vector<std::tuple<Text, Text, Text, uint64_t>>>("written_edges");
    lists("state_names", 1);
    adjacency("edges");
    column("edge_links", 4);
    lists("extents", 4);
    column("outlinks", 4);
    lists("overlaps", 4);
    column("exact", 1);
  }

  void index() {
    value<Text>("name");
    value<Text>("template_text");
    value<Text>("via_text");
    value<bool>("by_simulation");
    column("via", 4);
    const auto levels = value<uint64_t>("levels");
    for (uint64_t i = 0; i < levels; ++i) {
      const std::string level = fmt::format("levels.{}.", i);
      value<uint8_t>(level + "kind");
      value<bool>(level + "from_every_page");
      value<bool>(level + "is_cut");
      adjacency(level + "links");
      column(level + "roots", 4);
      column(level + "cuts", 2);
      lists(level + "extents", 4);
      column(level + "sources", 4);
    }
  }

  void view() {
    value<Text>("name");
    value<Text>("path_text");
    adjacency("pairs");
  }

  void adjacency(const std::string& name) {
    lists(name + ".out", 4);
    lists(name + ".in", 4);
    column(name + ".in_links", 4);
    column(name + ".classes", 4);
  }

  void lists(const std::string& name, uint64_t item_size) {
    column(name + ".starts", 4);
    column(name + ".items", item_size);
  }

  // A short column follows its size. The long ones take the structure's chunks in turn.
  void column(const std::string& name, uint64_t item_size) {
    constexpr uint64_t kLargestInHeader = 8192;
    StoredMember& member = directory_.members[name] = {item_size, header_.next<uint64_t>()};
    if (member.size <= kLargestInHeader) return header_.get(member.bytes);
    member.first_chunk = next_chunk_;
    member.chunk_size = 65536;
    next_chunk_ += member.chunk_count();
  }

  template <class T>
  T value(const std::string& name) {
    T held = header_.next<T>();
    const std::string bytes = encode(held, 1);
    directory_.members[name] = {.size = bytes.size(), .bytes = bytes};
    return held;
  }

  std::string bytes_;
  Decoder header_;
  int64_t next_chunk_;
  Directory directory_{.record_version = 1};
};

// For a default that format 1 did not have. One of the user's own with that name stays.
template <class Definition>
void add_default(std::string_view name, Definitions& definitions) {
  if (definitions.find<Definition>(name) == nullptr)
    definitions.set(*Definitions::defaults().find<Definition>(name));
}

}  // namespace

bool is_format_1(const Database& database) { return database.integer("PRAGMA user_version") == 1; }

std::vector<Directory> format_1_directories(const Database& database, int64_t crawl,
                                            std::string_view kind) {
  std::vector<Directory> directories;
  Statement rows = database.query(
      "SELECT header, first_chunk FROM structures WHERE crawl = ? AND kind = ? AND problem = '' "
      "ORDER BY name",
      crawl, kind);
  while (rows.next())
    directories.push_back(HeaderTranslator(rows.bytes(0), rows.integer(1)).translate(kind));
  return directories;
}

Definitions format_1_definitions(const Database& database) {
  Definitions definitions;
  Statement rows = database.query("SELECT kind, name, text, via, budget, variant FROM definitions");
  while (rows.next()) {
    const std::string kind = rows.text(0);
    const std::string name = rows.text(1);
    const std::string text = rows.text(2);
    const std::optional<std::string> text_if_any =
        text.empty() ? std::nullopt : std::optional(text);
    const std::string via = rows.text(3);
    const auto budget = static_cast<uint64_t>(rows.integer(4));
    const std::string variant = rows.text(5);
    if (kind == "label") definitions.set(LabelDefinition{name, text_if_any, variant == "job"});
    if (kind == "schema")
      definitions.set(SchemaDefinition{name, via, budget, text_if_any, variant == "default"});
    if (kind == "index")
      definitions.set(
          IndexDefinition{name, text, via, budget, variant == "simulation", variant == "default"});
    if (kind == "view") definitions.set(ViewDefinition{name, text, budget});
  }
  return definitions;
}

void migrate_from_format_1(const Database& database) {
  Definitions definitions = format_1_definitions(database);
  for (const char* name : {"tree", "content"}) {
    add_default<SchemaDefinition>(name, definitions);
    add_default<IndexDefinition>(name, definitions);
  }
  // The old rows wait in a temporary table. Renaming theirs would make SQLite check every view in
  // the file, and a user may have added one that it cannot read.
  database.script(R"sql(
    CREATE TEMP TABLE old_structures AS SELECT * FROM structures;
    DROP TABLE structures;
    DROP TABLE definitions;
    ALTER TABLE visits ADD COLUMN version INTEGER NOT NULL DEFAULT 1;
    ALTER TABLE documents ADD COLUMN version INTEGER NOT NULL DEFAULT 1;
    ALTER TABLE crawls ADD COLUMN inputs TEXT;
    ALTER TABLE crawls ADD COLUMN rows_of INTEGER;)sql");
  create_tables_of_format_2(database);
  definitions.save(database);
  {
    Statement rows = database.query(
        "SELECT crawl, kind, name, problem, header, first_chunk FROM old_structures");
    while (rows.next()) {
      const Directory directory =
          rows.bytes(3).empty()
              ? HeaderTranslator(rows.bytes(4), rows.integer(5)).translate(rows.bytes(1))
              : Directory{1};
      database.run("INSERT INTO structures VALUES (?, ?, ?, ?, ?)", rows.integer(0), rows.bytes(1),
                   rows.bytes(2), rows.bytes(3), Blob{directory.pack()});
    }
  }
  database.script("DROP TABLE old_structures");
}

}  // namespace sitepath
