#include "optimizer/execution/solver.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <limits>

#include "base/bounds.h"
#include "base/sorted.h"
#include "optimizer/execution/value_counter.h"

namespace sitepath {
namespace {

bool any_empty(const Bindings& bindings) {
  return std::ranges::any_of(bindings.pages,
                             [](const Domain& domain) { return domain.size() == 0; });
}

bool occurs_in(VariableId variable, const Goal& goal) {
  if (goal.route == nullptr) return contains(goal.block->shared, variable);
  const PathCondition& path = goal.route->condition();
  return path.source == variable || path.target == variable ||
         contains(path.text_variables, variable);
}

// A search from each value, and their first links. A few pages that the whole site links to cost
// more than many that have a handful of links each.
size_t work_to_try(const Domain& values, VariableId variable, const Goal& goal,
                   const Graph& graph) {
  constexpr size_t kLinksPerSearch = 32;
  constexpr size_t kSamples = 64;
  if (goal.route == nullptr || values.size() == 0) return values.size();
  const PathCondition& path = goal.route->condition();
  const Adjacency& edges = path.is_on_tree ? graph.tree.edges : graph.links;
  const Lists<PageId>& links = path.source == variable ? edges.out : edges.in;
  const size_t stride = 1 + values.size() / kSamples;
  size_t sampled = 0;
  for (size_t i = 0; i < values.size(); i += stride) sampled += links.length(values[i]);
  return values.size() + sampled * stride / kLinksPerSearch;
}

void drop_goal(Bindings& bindings, const Goal& goal) {
  std::erase_if(bindings.goals, [goal](const Goal& other) {
    return other.route == goal.route && other.block == goal.block;
  });
}

}  // namespace

Solver::Solver(const Plan& plan, const Graph& graph, Meter& meter)
    : plan_(plan), query_(plan.query), graph_(graph), meter_(meter) {
  for (size_t path = 0; path < query_.paths.size(); ++path)
    routes_.emplace_back(query_.paths[path], plan.paths[path].access(), graph, meter);
  for (const PageList& hits : plan.word_hits) word_hits_.emplace_back(hits);
}

Solver::~Solver() = default;

Domain Solver::values_of(const Bindings& solution, VariableId variable) const {
  if (!is_text(variable)) return solution.pages[variable];
  const TextId text = solution.texts[variable];
  if (text == kUnboundText) return every_text();
  return Domain(text == kUnseenText ? PageList() : PageList{PageId(text)});
}

const Domain& Solver::every_text() const {
  if (every_text_) return *every_text_;
  if (!graph_.tree.exists() || plan_.sees_names) return every_text_.emplace(graph_.texts.size());
  PageList texts;
  for (const TextId text : Ids<TextId>(graph_.texts.size())) {
    if (graph_.is_link_text(text)) texts.emplace_back(text);
  }
  return every_text_.emplace(std::move(texts));
}

std::string_view Solver::spelling_of(TextId text) const {
  if (plan_.sees_names && named_pages_.empty()) {
    named_pages_.assign(graph_.texts.size(), PageId::none());
    for (const PageId page : graph_.tree.edges.out.items.all())
      named_pages_[graph_.tree.name_texts[page]] = page;
  }
  return plan_.sees_names && named_pages_[text].exists()
             ? graph_.tree.names[named_pages_[text]]
             : graph_.spellings[graph_.text_spellings[text]];
}

Bindings Solver::unconstrained() const {
  const size_t count = query_.variables.size();
  return {std::vector(count, Domain(graph_.page_count())), std::vector(count, kUnboundText), {}};
}

bool Solver::is_open(const Bindings& bindings, VariableId variable) const {
  return is_text(variable) ? bindings.texts[variable] == kUnboundText
                           : bindings.pages[variable].size() != 1;
}

std::vector<VariableId> Solver::open_variables(const Bindings& bindings, const Goal& goal) const {
  std::vector<VariableId> open;
  note_work(query_.variables.size());
  for (const VariableId variable : Ids<VariableId>(query_.variables.size())) {
    if (occurs_in(variable, goal) && is_open(bindings, variable)) open.push_back(variable);
  }
  return open;
}

bool Solver::has_open_text(const Bindings& bindings, const Goal& goal) const {
  const std::vector<VariableId>& variables =
      goal.route != nullptr ? goal.route->condition().text_variables : goal.block->shared;
  return std::ranges::any_of(variables, [&](VariableId variable) {
    return is_text(variable) && is_open(bindings, variable);
  });
}

// Whether nothing but this goal cares which value the variable has.
bool Solver::is_private(const Bindings& bindings, VariableId variable, const Goal& goal,
                        const VariableSet& wanted) {
  return !wanted.contains(variable) && std::ranges::none_of(bindings.goals, [&](const Goal& other) {
    return other.route != goal.route && occurs_in(variable, other);
  });
}

// An end of a path from which one traversal says all that the path has to say about the other.
std::optional<End> Solver::settled_end(const Bindings& bindings, const Goal& goal,
                                       const VariableSet& wanted) const {
  if (goal.route == nullptr) return std::nullopt;
  note_work(bindings.goals.size());
  const auto size_at = [&](End end) { return bindings.pages[goal.route->variable_at(end)].size(); };
  const bool loops = goal.route->is_loop();
  std::optional<End> best;
  for (const End end : {End::kSource, End::kTarget}) {
    const bool settled =
        size_at(end) == 1 ||
        (!loops && is_private(bindings, goal.route->variable_at(end), goal, wanted));
    if (settled && (!best || size_at(end) < size_at(*best))) best = end;
  }
  return best;
}

void Solver::apply_fields(const Block& block, Bindings& bindings) {
  for (const FieldCondition& condition : block.fields) {
    Domain& domain = bindings.pages[condition.variable];

    const FieldTest& test =
        field_tests_.try_emplace(&condition, condition.comparison).first->second;
    PageList passing;
    for (size_t i = 0; i < domain.size(); ++i) {
      meter_.tick();
      if (test.passes(fields(), domain[i])) passing.push_back(domain[i]);
    }
    domain = Domain(std::move(passing));
  }
}

bool Solver::enter(const Block& block, Bindings& bindings) {
  for (const size_t index : block.words) {
    Domain& domain = bindings.pages[query_.words[index].variable];
    meter_.tick(word_hits_[index].size());
    domain = domain & word_hits_[index];
  }
  // A search from the target wants its set as small as it can be, so those come last.
  for (const bool backward : {false, true}) {
    for (const size_t index : block.paths) {
      const PathCondition& path = query_.paths[index];
      if (any_empty(bindings)) return false;
      if (backward != (plan_.paths[index].access().technique == Technique::kBackward)) continue;
      if (path.is_anchored()) bindings.pages[path.source] = Domain(path.anchor);
      if (path.is_anchored() && path.text_variables.empty()) {
        bindings.pages[path.target] = routes_[index].from_anchor(bindings.pages[path.target]);
      } else {
        bindings.goals.push_back({.route = &routes_[index]});
      }
    }
    if (!backward) apply_fields(block, bindings);
  }
  for (const Block& inner : block.inner) {
    if (inner.role != Block::Role::kColumn) bindings.goals.push_back({.block = &inner});
  }
  return !any_empty(bindings);
}

Solver::Progress Solver::narrow(Bindings& bindings, VariableId variable, Domain pages) {
  if (pages.size() == 0) return Progress::kFailed;
  bindings.pages[variable] = std::move(pages);
  return Progress::kMade;
}

Solver::Progress Solver::settle_path(Bindings& bindings, const VariableSet& wanted,
                                     VariableSet& narrowed) {
  Route* route = nullptr;
  End end = End::kSource;
  size_t fewest = graph_.page_count() + 1;
  for (const Goal& goal : bindings.goals) {
    const std::optional<End> near =
        has_open_text(bindings, goal) ? std::nullopt : settled_end(bindings, goal, wanted);
    if (!near || bindings.pages[goal.route->variable_at(*near)].size() >= fewest) continue;
    route = goal.route;
    end = *near;
    fewest = bindings.pages[route->variable_at(end)].size();
  }
  if (route == nullptr) return Progress::kNone;
  const VariableId far = route->variable_at(opposite(end));
  narrowed.insert(far);
  drop_goal(bindings, {.route = route});
  return narrow(bindings, far,
                route->across(end, bindings.pages[route->variable_at(end)], bindings.pages[far],
                              bindings.texts));
}

Solver::Progress Solver::settle_block(Bindings& bindings, VariableSet& narrowed) {
  for (const Goal goal : bindings.goals) {
    if (goal.block == nullptr || has_open_text(bindings, goal)) continue;
    const std::vector<VariableId> variables = open_variables(bindings, goal);
    if (variables.size() > 1) continue;
    drop_goal(bindings, goal);
    const VariableId open = variables.empty() ? VariableId::none() : variables[0];
    if (open.exists()) narrowed.insert(open);
    return goal.block->role == Block::Role::kPlain ? settle_negation(*goal.block, open, bindings)
                                                   : settle_count(*goal.block, open, bindings);
  }
  return Progress::kNone;
}

// A `not` is a query of its own, whose answer is taken away.
Solver::Progress Solver::settle_negation(const Block& block, VariableId open, Bindings& bindings) {
  Bindings inner{bindings.pages, bindings.texts, {}};
  if (!enter(block, inner)) return Progress::kMade;
  if (!open.exists()) return has_solution(std::move(inner)) ? Progress::kFailed : Progress::kMade;
  PageList excluded;
  solve(std::move(inner), VariableSet::of(std::array{open}), [&](const Bindings& solution) {
    std::ranges::copy(*solution.pages[open].list(), std::back_inserter(excluded));
    meter_.tick(solution.pages[open].size());
    if (excluded.size() > 2 * graph_.page_count()) sort_unique(excluded);
    return true;
  });
  sort_unique(excluded);
  meter_.tick(bindings.pages[open].size());
  return narrow(bindings, open, Domain(difference<PageId>(*bindings.pages[open].list(), excluded)));
}

// A count is worked out for each page of the open variable in turn.
Solver::Progress Solver::settle_count(const Block& block, VariableId open, Bindings& bindings) {
  std::unique_ptr<ValueCounter>& counter = counters_[&block];
  if (!counter) counter = std::make_unique<ValueCounter>(*this, block);
  const auto passes_with = [&](PageId page) {
    const auto fix = [&](size_t, Bindings& inner) {
      return std::ranges::all_of(block.shared, [&](VariableId variable) {
        const uint32_t value = variable == open    ? uint32_t{page}
                               : is_text(variable) ? uint32_t{bindings.texts[variable]}
                                                   : uint32_t{bindings.pages[variable][0]};
        return counter->fix_value(inner, variable, value);
      });
    };
    return passes(block.test, counter->count(1, fix));
  };
  if (!open.exists()) return passes_with(PageId::none()) ? Progress::kMade : Progress::kFailed;
  PageList passing;
  for (size_t i = 0; i < bindings.pages[open].size(); ++i) {
    meter_.tick();
    if (passes_with(bindings.pages[open][i])) passing.push_back(bindings.pages[open][i]);
  }
  return narrow(bindings, open, Domain(std::move(passing)));
}

// A semi-join: it settles nothing, but spares the search values that lead nowhere.
Solver::Progress Solver::narrow_neighbour(Bindings& bindings, VariableSet& narrowed) {
  for (const Goal& goal : bindings.goals) {
    for (const End end : {End::kSource, End::kTarget}) {
      if (goal.route == nullptr) continue;
      const VariableId near = goal.route->variable_at(end);
      const VariableId far = goal.route->variable_at(opposite(end));
      const Domain& from = bindings.pages[near];
      const bool is_news = narrowed.contains(near) || bindings.pages[far].is_everything();
      if (!is_news || from.size() == 1 || 2 * from.size() > bindings.pages[far].size() ||
          !narrowed.insert(far))
        continue;
      return narrow(bindings, far,
                    goal.route->across(end, from, bindings.pages[far], bindings.texts));
    }
  }
  return Progress::kNone;
}

// Where the verdicts are not exact the goal stays, and the pages that are left are searched from.
Solver::Progress Solver::sift_loop(Bindings& bindings, VariableSet& narrowed) {
  for (Goal& goal : bindings.goals) {
    if (goal.route == nullptr || !goal.route->is_loop() || goal.is_sifted ||
        has_open_text(bindings, goal))
      continue;
    goal.is_sifted = true;
    const VariableId variable = goal.route->condition().source;
    std::optional<Route::Sifted> sifted =
        goal.route->sift(bindings.pages[variable], bindings.texts);
    if (!sifted) continue;
    if (sifted->is_exact) drop_goal(bindings, goal);
    narrowed.insert(variable);
    return narrow(bindings, variable, std::move(sifted->pages));
  }
  return Progress::kNone;
}

// Goals that share no open variable with a wanted one need only one solution, found once.
Solver::Progress Solver::settle_unwanted_part(Bindings& bindings, const VariableSet& wanted) {
  VariableSet tied = wanted;
  std::vector<Goal> loose = bindings.goals;
  for (size_t before = loose.size() + 1; loose.size() < before;) {
    before = loose.size();
    std::erase_if(loose, [&](const Goal& goal) {
      const VariableSet open = VariableSet::of(open_variables(bindings, goal));
      if (!open.meets(tied)) return false;
      tied |= open;
      return true;
    });
  }
  if (loose.empty()) return Progress::kNone;
  for (const Goal& goal : loose) drop_goal(bindings, goal);
  return has_solution({bindings.pages, bindings.texts, std::move(loose)}) ? Progress::kMade
                                                                          : Progress::kFailed;
}

bool Solver::propagate(Bindings& bindings, const VariableSet& wanted) {
  meter_.tick(query_.variables.size());
  if (any_empty(bindings)) return false;
  VariableSet narrowed;
  Progress progress = Progress::kMade;
  while (progress == Progress::kMade && !bindings.goals.empty()) {
    progress = settle_path(bindings, wanted, narrowed);
    if (progress == Progress::kNone) progress = settle_block(bindings, narrowed);
    if (progress == Progress::kNone) progress = narrow_neighbour(bindings, narrowed);
    if (progress == Progress::kNone) progress = sift_loop(bindings, narrowed);
    if (progress == Progress::kNone && !wanted.empty())
      progress = settle_unwanted_part(bindings, wanted);
  }
  return progress != Progress::kFailed;
}

// A loop such as `$L+.x in x` can be sifted only once its text is known. That takes a pass over the
// pages for each text, which pays if there are only a few texts, as in most imported graphs.
bool Solver::gains_by_text_first(const Bindings& bindings, const Goal& goal) const {
  constexpr size_t kFewTexts = 16;
  return goal.route != nullptr && goal.route->condition().text_variables.size() == 1 &&
         graph_.texts.size() <= kFewTexts && goal.route->is_loop() &&
         goal.route->can_sift(bindings.pages[goal.route->condition().source]);
}

bool Solver::has_solution(Bindings bindings) {
  return !solve(std::move(bindings), {}, [](const Bindings&) { return false; });
}

bool Solver::solve(Bindings bindings, const VariableSet& wanted, const Emit& emit) {
  if (!propagate(bindings, wanted)) return true;
  return bindings.goals.empty() ? emit(bindings) : branch(bindings, wanted, emit);
}

bool Solver::branch(const Bindings& bindings, const VariableSet& wanted, const Emit& emit) {
  // Values of a variable that is not wanted can give the same row many times over.
  constexpr size_t kUnwantedPenalty = 16;
  VariableId best = VariableId::none();
  size_t fewest = std::numeric_limits<size_t>::max();
  for (const Goal& goal : bindings.goals) {
    const bool can_split = settled_end(bindings, goal, wanted).has_value();
    for (const VariableId variable : open_variables(bindings, goal)) {
      if (is_text(variable) && can_split) return branch_on_text(bindings, variable, wanted, emit);
      if (is_text(variable) && gains_by_text_first(bindings, goal))
        return try_every_text(bindings, variable, wanted, emit);
      const size_t values = is_text(variable)
                                ? std::numeric_limits<size_t>::max() - 1
                                : work_to_try(bindings.pages[variable], variable, goal, graph_) *
                                      (wanted.contains(variable) ? 1 : kUnwantedPenalty);
      if (values >= fewest) continue;
      fewest = values;
      best = variable;
    }
  }
  // Propagation leaves no goal whose variables all have their values.
  assert(best.exists());
  if (is_text(best)) return try_every_text(bindings, best, wanted, emit);
  const Domain& values = bindings.pages[best];
  for (size_t i = 0; i < values.size(); ++i) {
    Bindings next = bindings;
    next.pages[best] = Domain(PageList{values[i]});
    if (!solve(std::move(next), wanted, emit)) return false;
  }
  return true;
}

// One traversal finds the texts that a path can give the variable, and where each leads.
bool Solver::branch_on_text(const Bindings& bindings, VariableId variable,
                            const VariableSet& wanted, const Emit& emit) {
  for (const Goal& goal : bindings.goals) {
    const std::optional<End> end =
        occurs_in(variable, goal) ? settled_end(bindings, goal, wanted) : std::nullopt;
    if (!end) continue;
    Route& route = *goal.route;
    const VariableId far = route.variable_at(opposite(*end));
    const Route::TextSplit split =
        route.split_on(variable, *end, bindings.pages[route.variable_at(*end)], bindings.pages[far],
                       bindings.texts);
    const bool any_text_serves = split.for_any_text.size() > 0;
    if (any_text_serves && !is_private(bindings, variable, goal, wanted)) continue;

    Bindings bound = bindings;
    bound.texts[variable] = kUnseenText;
    if (any_text_serves && !solve(bound, wanted, emit)) return false;
    // Steps before the first use of the variable were taken without knowing it.
    const bool is_exact = !has_open_text(bound, goal) &&
                          route.condition().automaton.all_transitions(
                              [](const Transition& step) { return !step.mode.differs; });
    if (is_exact) drop_goal(bound, goal);
    for (auto first = split.steps.begin(); first != split.steps.end();) {
      const auto last = std::ranges::upper_bound(first, split.steps.end(), first->text, {},
                                                 &Traversal::Deferred::text);
      Bindings next = bound;
      next.texts[variable] = first->text;
      next.pages[far] = route.resume(*end, {first, last}, bindings.pages[far], next.texts);
      if (!solve(std::move(next), wanted, emit)) return false;
      first = last;
    }
    return true;
  }
  return try_every_text(bindings, variable, wanted, emit);
}

bool Solver::try_every_text(const Bindings& bindings, VariableId variable,
                            const VariableSet& wanted, const Emit& emit) {
  Bindings next = bindings;
  next.texts[variable] = kUnseenText;
  if (!query_.variables[variable].selected && !solve(next, wanted, emit)) return false;
  const Domain& texts = every_text();
  for (size_t i = 0; i < texts.size(); ++i) {
    next.texts[variable] = TextId(texts[i]);
    if (!solve(next, wanted, emit)) return false;
  }
  return true;
}

}  // namespace sitepath
