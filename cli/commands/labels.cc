#include <fmt/core.h>

#include <memory>

#include "base/error.h"
#include "base/wording.h"
#include "cli/commands/commands.h"
#include "cli/output/console.h"
#include "pipeline/job_file.h"
#include "pipeline/publishing.h"
#include "query/link_test.h"
#include "query/parser.h"

namespace sitepath {
namespace {

struct LabelsArguments {
  std::string name;
  std::string test;
  bool all = false;
};

int list(const Context& context, bool all) {
  constexpr Names<LabelOrigin, 5> kOrigins{{{LabelOrigin::kBuiltIn, "built-in"},
                                            {LabelOrigin::kInferred, "inferred"},
                                            {LabelOrigin::kSection, "inferred"},
                                            {LabelOrigin::kDefined, "defined"},
                                            {LabelOrigin::kImported, "imported"}}};
  const Site site = context.open_site();
  const Alphabet& alphabet = site.graph.alphabet;
  Table table({"name", "links", "origin", "test"});
  for (size_t label = 0; label < alphabet.names.size(); ++label) {
    const LabelOrigin origin = alphabet.origins[label];
    if (origin == LabelOrigin::kComparison || (origin == LabelOrigin::kBuiltIn && !all)) continue;
    table.add(alphabet.names[label], alphabet.links_in(ClassSet::of(alphabet.members[label])),
              name_in(kOrigins, origin), alphabet.tests[label]);
  }
  write_table(table, context.format);
  return kDone;
}

int set(const Context& context, const LabelsArguments& given) {
  const Derivation derivation = define(context.db_path(), label_definition(given.name, given.test));
  const Alphabet& alphabet = derivation.site.graph.alphabet;
  warn_of_unbuilt(derivation);
  std::vector<Test> comparisons;
  collect_comparisons(parse_test(given.test), comparisons);
  for (const Test& test : comparisons) {
    if (test.kind == Test::Kind::kUnder && !derivation.site.graph.find_page(test.value))
      warn(fmt::format("this crawl has no page {}, so nothing is under it", test.value));
  }
  tell(fmt::format(
      "{} labels {}.", given.name,
      counted(alphabet.links_in(alphabet.find(given.name).value_or(ClassSet())), "link")));
  return kDone;
}

// An inferred label would come back with the next crawl, so its removal is itself a definition.
void remove_label(const std::string& name, Definitions& definitions, const Site& site) {
  const auto* defined = definitions.find<LabelDefinition>(name);
  if (defined != nullptr && defined->test) {
    definitions.remove<LabelDefinition>(name);
    return;
  }
  const Alphabet& alphabet = site.graph.alphabet;
  const std::optional<size_t> label = alphabet.names.find(name);
  if (!label)
    throw InputError("there is no label '{}'{}", name, suggestion(name, alphabet.usable_names()));
  if (alphabet.origins[*label] != LabelOrigin::kInferred &&
      alphabet.origins[*label] != LabelOrigin::kSection)
    throw InputError("'{}' is part of the graph, and cannot be removed", name);
  definitions.set(LabelDefinition{name, std::nullopt});
}

}  // namespace

Command labels_command(Context& context) {
  const auto given = std::make_shared<LabelsArguments>();
  const std::vector<Option> listing =
      context.for_reading({switch_option("--all", "Also the built-in labels", given->all)});
  const auto run_list = [&context, given] { return list(context, given->all); };
  const auto run_remove = [&context, given] {
    warn_of_unbuilt(redefine(context.db_path(), StructureKind::kLabel, given->name,
                             [&](Definitions& definitions, const Site& site) {
                               remove_label(given->name, definitions, site);
                             }));
    return kDone;
  };
  return {
      "labels",
      "List, set and remove named labels",
      {"labels", "labels set Vegetables 'url like \"/plants/vegetables/**\"'"},
      listing,
      run_list,
      {{"list",
        "List the labels and how many links each has",
        {"labels list --all"},
        listing,
        run_list},
       {"set",
        "Define a label by a test on links",
        {"labels set Herbs 'Plants & url like \"/plants/herbs/**\"'"},
        context.for_writing({argument("NAME", "The label", given->name),
                             argument("TEST", "A test, which may use other labels", given->test)}),
        [&context, given] { return set(context, *given); }},
       {"remove",
        "Remove a defined or an inferred label",
        {"labels remove Herbs"},
        context.for_writing({argument("NAME", "The label", given->name)}),
        run_remove}}};
}

}  // namespace sitepath
