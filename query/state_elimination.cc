#include "query/state_elimination.h"

#include <algorithm>
#include <map>
#include <set>

#include "base/bounds.h"
#include "query/automaton_ops.h"
#include "query/printer.h"

namespace sitepath {
namespace {

using Kind = Path::Kind;

size_t size_of(const Path& path) {
  note_work();
  size_t size = 1 + path.test.parts.size();
  for (const Path& part : path.parts) size += size_of(part);
  return size;
}

bool same(const Path& a, const Path& b) {
  return a.kind == b.kind && a.parts.size() == b.parts.size() && print(a) == print(b);
}

std::vector<Path> parts_as(Kind kind, Path path) {
  if (path.kind == kind) return std::move(path.parts);
  if (kind == Kind::kSequence && path.kind == Kind::kEmpty) return {};
  return {std::move(path)};
}

Path repeated(Path path, uint32_t least, uint32_t most) {
  if (path.kind == Kind::kEmpty || path.kind == Kind::kAnyRun) return path;
  if (path.kind == Kind::kRepeat && path.least <= 1 && least <= 1 &&
      (most == Path::kUnbounded || most == 1)) {
    return repeated(std::move(path.parts[0]), least * path.least, std::max(most, path.most));
  }
  if (path.kind == Kind::kAnyLink && least == 0 && most == Path::kUnbounded)
    return {.kind = Kind::kAnyRun};
  return Path::repeat(std::move(path), least, most);
}

// Any path is a repeat of something, if only once.
Path as_repeat(const Path& path) {
  if (path.kind == Kind::kAnyRun)
    return Path::repeat({.kind = Kind::kAnyLink}, 0, Path::kUnbounded);
  return path.kind == Kind::kRepeat ? path : Path::repeat(path, 1, 1);
}

// Joins `a.a*` into `a+`, and the like.
void append_step(std::vector<Path>& steps, Path step) {
  if (!steps.empty()) {
    const Path last = as_repeat(steps.back());
    const Path next = as_repeat(step);
    const bool unbounded = last.most == Path::kUnbounded || next.most == Path::kUnbounded;
    const bool both_single =
        steps.back().kind != Kind::kRepeat && step.kind != Kind::kRepeat && !unbounded;
    if (!both_single && same(last.parts[0], next.parts[0])) {
      steps.back() = repeated(last.parts[0], last.least + next.least,
                              unbounded ? Path::kUnbounded : last.most + next.most);
      return;
    }
  }
  steps.push_back(std::move(step));
}

Path sequence(std::vector<Path> pieces) {
  std::vector<Path> steps;
  for (Path& piece : pieces) {
    for (Path& step : parts_as(Kind::kSequence, std::move(piece)))
      append_step(steps, std::move(step));
  }
  return steps.empty() ? Path() : Path::joined(Kind::kSequence, std::move(steps));
}

Path choice(Path a, Path b);

// `a.b.c | a.d.c` as `a.(b | d).c`; nothing if the two share neither end.
std::optional<Path> factored(const Path& a, const Path& b) {
  const std::vector<Path> left = parts_as(Kind::kSequence, a);
  const std::vector<Path> right = parts_as(Kind::kSequence, b);
  const auto [left_from, right_from] = std::ranges::mismatch(left, right, same);
  const auto [left_to, right_to] =
      std::mismatch(left.rbegin(), std::reverse_iterator(left_from), right.rbegin(),
                    std::reverse_iterator(right_from), same);
  if (left_from == left.begin() && left_to == left.rbegin()) return std::nullopt;
  return sequence(
      {sequence({left.begin(), left_from}),
       choice(sequence({left_from, left_to.base()}), sequence({right_from, right_to.base()})),
       sequence({left_to.base(), left.end()})});
}

Path choice(Path a, Path b) {
  if (a.kind == Kind::kEmpty) return repeated(std::move(b), 0, 1);
  if (b.kind == Kind::kEmpty) return repeated(std::move(a), 0, 1);
  std::vector<Path> branches = parts_as(Kind::kChoice, std::move(a));
  for (Path& branch : parts_as(Kind::kChoice, std::move(b))) {
    const bool merged = std::ranges::any_of(branches, [&](Path& other) {
      std::optional<Path> both = factored(other, branch);
      if (both) other = std::move(*both);
      return both.has_value();
    });
    if (!merged) branches.push_back(std::move(branch));
  }
  return Path::joined(Kind::kChoice, std::move(branches));
}

// A graph whose edges are paths.
class Eliminator {
 public:
  Eliminator(size_t nodes, Budget& budget) : out_(nodes), in_(nodes), budget_(budget) {}

  void add(size_t from, size_t to, Path path) {
    const auto [edge, is_new] = out_[from].try_emplace(to);
    edge->second.path =
        is_new ? std::move(path) : choice(std::move(edge->second.path), std::move(path));
    edge->second.size = size_of(edge->second.path);
    budget_.spend(edge->second.size);
    if (from != to) in_[to].insert(from);
  }

  // How much the expression grows if the node is eliminated.
  size_t weight(size_t node) const {
    const size_t ins = in_[node].size();
    const size_t outs = out_[node].size() - out_[node].count(node);
    size_t weight = 0;
    for (const size_t from : in_[node]) weight += out_[from].at(node).size * (outs - 1);
    for (const auto& [to, edge] : out_[node])
      weight += edge.size * (to == node ? ins * outs - 1 : ins - 1);
    return weight;
  }

  void eliminate(size_t node) {
    Path loop;
    if (auto own = out_[node].extract(node))
      loop = repeated(std::move(own.mapped().path), 0, Path::kUnbounded);
    for (const size_t from : in_[node]) {
      const Path before = std::move(out_[from].extract(node).mapped().path);
      for (const auto& [to, after] : out_[node])
        add(from, to, sequence({before, loop, after.path}));
    }
    for (const auto& [to, after] : out_[node]) in_[to].erase(node);
  }

  const Path& between(size_t from, size_t to) const { return out_[from].at(to).path; }

 private:
  struct Edge {
    Path path;
    size_t size = 0;
  };

  std::vector<std::map<size_t, Edge>> out_;
  std::vector<std::set<size_t>> in_;
  Budget& budget_;
};

}  // namespace

Path to_path(const Automaton& automaton, const StepWriter& write_step, Budget& budget) {
  const Automaton useful = trim(automaton);
  if (useful.size() == 0) return Path::around(Kind::kNot, {.kind = Kind::kAnyLink});
  const size_t start = useful.size();
  const size_t end = start + 1;
  Eliminator graph(end + 1, budget);
  std::vector<size_t> left;
  for (const StateId state : useful.initial) graph.add(start, state, Path());
  for (const StateId state : useful.ids()) {
    left.push_back(state);
    if (useful[state].accepting) graph.add(state, end, Path());
    for (const Transition& transition : useful[state].transitions)
      graph.add(state, transition.to, write_step(transition));
  }
  while (!left.empty()) {
    budget.spend(left.size() / 16);
    const auto cheapest =
        std::ranges::min_element(left, {}, [&](size_t node) { return graph.weight(node); });
    graph.eliminate(*cheapest);
    left.erase(cheapest);
  }
  return graph.between(start, end);
}

}  // namespace sitepath
