#include "optimizer/containment/canonical.h"

#include <algorithm>
#include <cassert>
#include <map>
#include <numeric>
#include <utility>

#include "base/sorted.h"
#include "query/automaton_ops.h"

namespace sitepath {
namespace {

// Nodes that have the same number in `leader` become one node, with the marks of them all. The
// nodes are then numbered from 0 again.
CanonicalDatabase merged(const CanonicalDatabase& database, const std::vector<size_t>& leader) {
  CanonicalDatabase result{.head = database.head, .head_is_node = database.head_is_node};
  std::map<size_t, size_t> numbers;
  const auto number = [&](size_t node) {
    return numbers.try_emplace(leader[node], numbers.size()).first->second;
  };
  for (size_t node = 0; node < leader.size(); ++node) {
    result.marks.resize(std::max(result.marks.size(), number(node) + 1));
    result.marks[number(node)].insert(database.marks[node].begin(), database.marks[node].end());
  }
  for (const CanonicalDatabase::Link& link : database.links)
    result.links.push_back({number(link.from), number(link.to), link.letter});
  for (size_t i = 0; i < result.head.size(); ++i) {
    if (result.head_is_node[i]) result.head[i] = static_cast<int>(number(result.head[i]));
  }
  return result;
}

}  // namespace

ConjunctiveQuery ConjunctiveQuery::of(const ResolvedQuery& query, std::span<const size_t> paths,
                                      std::vector<VariableId> head) {
  ConjunctiveQuery result{.head = std::move(head),
                          .marks = std::vector<std::set<std::string>>(query.variables.size())};
  for (const VariableId variable : result.head)
    (query.variables[variable].is_text() ? result.text_variables : result.pages)
        .push_back(variable);
  for (const size_t index : paths) {
    const PathCondition& path = query.paths[index];
    Atom atom{path.source, path.target, path.automaton};
    if (!atom.automaton.is_plain() &&
        atom.automaton.all_transitions([](const Transition& step) { return step.mode.backward; }))
      atom = {path.target, path.source, reverse(path.automaton)};
    result.atoms.push_back(std::move(atom));
    result.text_variables.insert(result.text_variables.end(), path.text_variables.begin(),
                                 path.text_variables.end());
    result.pages.insert(result.pages.end(), {path.source, path.target});
    if (path.is_anchored())
      result.marks[path.source].insert(path.is_rooted()
                                           ? std::string(kRootMark)
                                           : std::string(kPageMark) + path.written_source.name);
  }
  sort_unique(result.text_variables);
  sort_unique(result.pages);
  return result;
}

void ConjunctiveQuery::mark(VariableId variable, std::string condition) {
  marks[variable].insert(std::move(condition));
  if (!contains(pages, variable)) pages.push_back(variable);
}

CanonicalDatabase CanonicalDatabase::of(const ConjunctiveQuery& query,
                                        const std::vector<const LetterWord*>& words,
                                        const std::vector<TextNumber>& texts,
                                        TextNumber first_unique) {
  assert(words.size() == query.atoms.size());
  const auto node_of = [&](VariableId variable) {
    assert(contains(query.pages, variable));
    return static_cast<size_t>(std::ranges::find(query.pages, variable) - query.pages.begin());
  };
  CanonicalDatabase database;
  for (const VariableId variable : query.pages) database.marks.push_back(query.marks[variable]);
  for (const VariableId variable : query.head) {
    database.head_is_node.push_back(contains(query.pages, variable));
    database.head.push_back(database.head_is_node.back() ? static_cast<int>(node_of(variable))
                                                         : texts[variable]);
  }
  // An empty word makes its ends one node, and so does naming the same page twice.
  std::vector<std::pair<size_t, size_t>> same;
  for (size_t i = 0; i < query.atoms.size(); ++i) {
    size_t at = node_of(query.atoms[i].from);
    if (words[i]->empty()) same.emplace_back(at, node_of(query.atoms[i].to));
    for (const Letter& letter : *words[i]) {
      const bool is_last = &letter == &words[i]->back();
      if (!is_last) database.marks.emplace_back();
      const size_t next = is_last ? node_of(query.atoms[i].to) : database.marks.size() - 1;
      database.links.push_back(
          {std::exchange(at, next),
           next,
           {letter.link_class, letter.text == kUniqueText ? first_unique++ : letter.text,
            letter.backward}});
    }
  }
  // Every graph has a root, whether the query mentions one or not.
  if (std::ranges::none_of(database.marks, [](const std::set<std::string>& own) {
        return own.contains(std::string(kRootMark));
      }))
    database.marks.push_back({std::string(kRootMark)});
  std::map<std::string, size_t> named;
  for (size_t node = 0; node < query.pages.size(); ++node) {
    for (const std::string& mark : database.marks[node]) {
      if (mark.starts_with(kPageMark))
        same.emplace_back(node, named.try_emplace(mark, node).first->second);
    }
  }
  // Joining two nodes gives all that share a leader with one the leader of the other. The leaders
  // are copied first, since replace() takes them by reference and overwrites them.
  std::vector<size_t> leader(database.marks.size());
  std::iota(leader.begin(), leader.end(), 0);
  for (const auto& [a, b] : same)
    std::ranges::replace(leader, size_t{leader[a]}, size_t{leader[b]});
  return merged(database, leader);
}

CanonicalDatabase CanonicalDatabase::with_one_root() const {
  std::vector<size_t> leader;
  for (const std::set<std::string>& own : marks)
    leader.push_back(own.contains(std::string(kRootMark)) ? marks.size() : leader.size());
  return merged(*this, leader);
}

}  // namespace sitepath
