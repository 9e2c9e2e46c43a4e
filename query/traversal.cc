#include "query/traversal.h"

#include <algorithm>
#include <bit>

#include "base/bounds.h"

namespace sitepath {

void Traversal::Marks::allocate(size_t pages) {
  note_work(pages / 64);
  words.resize((pages + 63) / 64);
}

void Traversal::Marks::set(PageId page, size_t pages) {
  if (words.empty()) allocate(pages);
  words[page / 64] |= uint64_t{1} << page % 64;
}

Traversal::Traversal(Automaton automaton, const Terrain& terrain)
    : automaton_(std::move(automaton)),
      terrain_(terrain),
      scans_(automaton_.size()),
      marks_(automaton_.size()) {}

void Traversal::run(std::span<const PageId> pages, const Options& options) {
  begin(options);
  for (const StateId state : automaton_.initial) {
    terrain_.meter->tick(pages.size());
    for (const PageId page : pages) reach({page, state}, {0, LinkId::none(), false});
  }
  search();
}

void Traversal::run_from(std::span<const Position> starts, const Options& options) {
  begin(options);
  for (const Position start : starts) reach(start, {0, LinkId::none(), false});
  search();
}

void Traversal::begin(const Options& options) {
  for (const Position position : queue_) marks_[position.state].clear_around(position.page);
  for (const PageId page : accepted_) accepted_marks_.clear_around(page);
  queue_.clear();
  origins_.clear();
  accepted_.clear();
  deferred_.clear();
  stopped_ = false;
  options_ = &options;
  if (options.record_paths) accepted_at_.resize(terrain_.links->node_count());
}

void Traversal::search() {
  terrain_.meter->tick(1 + queue_.size());
  for (uint32_t next = 0; next < queue_.size() && !stopped_; ++next) {
    const auto [page, state] = queue_[next];
    if (options_->is_goal && automaton_[state].accepting && options_->is_goal(page)) continue;
    for (const Scan& scan : scans_of(state)) follow(scan, next);
  }
  options_ = nullptr;
  ++runs_;
  visits_ += queue_.size();
}

const std::vector<Traversal::Scan>& Traversal::scans_of(StateId state) {
  std::vector<Scan>& scans = scans_[state];
  if (!scans.empty()) return scans;
  for (const Transition& transition : automaton_[state].transitions) {
    note_work(1 + scans.size());
    const Mode& mode = transition.mode;
    const Adjacency* links = &terrain_.edges_for(transition);
    auto scan = std::ranges::find_if(scans, [&](const Scan& other) {
      return other.links == links && other.backward == mode.backward &&
             other.transitions.size() < 64;
    });
    if (scan == scans.end())
      scan = scans.insert(scan, {links, &terrain_.meter->tally(*links),
                                 terrain_.first_id_in(*links), mode.backward});
    scan->transitions.push_back(&transition);
  }
  for (Scan& scan : scans) {
    scan.is_plain = scan.transitions.size() <= 3 &&
                    std::ranges::all_of(scan.transitions, [](const Transition* each) {
                      return each->mode.is_plain();
                    });
    for (size_t i = 0; i < scan.transitions.size() && scan.transitions.size() > 1; ++i) {
      const std::vector<ClassId> classes = scan.transitions[i]->classes.members();
      scan.takers.resize(std::max<size_t>(scan.takers.size(), classes.back() + 1));
      for (const ClassId link_class : classes) scan.takers[link_class] |= uint64_t{1} << i;
    }
  }
  return scans;
}

void Traversal::follow(const Scan& scan, uint32_t from) {
  const PageId page = queue_[from].page;
  terrain_.meter->tick(1 + (scan.backward ? scan.links->in : scan.links->out).length(page));
  if (scan.is_plain && options_->within == nullptr) {
    for (const Transition* transition : scan.transitions) follow_plainly(scan, *transition, from);
    return;
  }
  const auto each_link = [&](const auto& visit) {
    if (scan.backward) {
      scan.links->for_each_in(page, visit);
    } else {
      scan.links->for_each_out(page, visit);
    }
  };
  if (scan.takers.empty()) {
    const Transition& only = *scan.transitions[0];
    each_link([&](LinkId link, PageId next, ClassId link_class) {
      if (only.classes.contains(link_class)) take(scan, only, link, next, from);
    });
    return;
  }
  each_link([&](LinkId link, PageId next, ClassId link_class) {
    for (uint64_t takers = link_class < scan.takers.size() ? scan.takers[link_class] : 0;
         takers != 0; takers &= takers - 1) {
      take(scan, *scan.transitions[std::countr_zero(takers)], link, next, from);
    }
  });
}

// The common case of take(), with all that does not change kept out of the loop, and one branch
// in it that is rarely taken.
void Traversal::follow_plainly(const Scan& scan, const Transition& transition, uint32_t from) {
  const PageId page = queue_[from].page;
  const std::span<const PageId> targets = scan.links->out[page];
  const size_t first = scan.links->out.starts[page];
  const std::span<const ClassId> classes = scan.links->classes.slice(first, first + targets.size());
  const std::span<const uint64_t> wanted = transition.classes.words();
  std::vector<uint64_t>& marks = marks_[transition.to].words;
  if (marks.empty()) marks_[transition.to].allocate(terrain_.links->node_count());
  const uint64_t* seen = marks.data();
  for (size_t i = 0; i < targets.size();) {
    const size_t word = (first + i) / 64;
    uint64_t taken = 0;
    for (const size_t end = std::min(targets.size(), 64 * (word + 1) - first); i < end; ++i) {
      const uint64_t passes =
          classes[i] / 64 < wanted.size() ? wanted[classes[i] / 64] >> classes[i] % 64 & 1 : 0;
      taken |= passes << (first + i) % 64;
      if ((passes & ~(seen[targets[i] / 64] >> targets[i] % 64)) != 0)
        reach({targets[i], transition.to}, {from, LinkId(scan.first_id + first + i), false});
    }
    scan.tally->mark_word(word, taken);
  }
}

inline void Traversal::take(const Scan& scan, const Transition& transition, LinkId link,
                            PageId page, uint32_t from) {
  const Mode& mode = transition.mode;
  const Position position{page, transition.to};
  if (options_->within != nullptr && !options_->within->has_reached(position)) return;
  const LinkId id(scan.first_id + link);
  if (!mode_allows(mode, terrain_, id, options_->texts)) return;
  scan.tally->mark(link);
  if (mode.variable.exists() && mode.variable == options_->defer && !mode.differs) {
    deferred_.push_back({terrain_.graph->text_of(id), position});
  } else if (!has_reached(position)) {
    reach(position, {from, id, scan.backward});
  }
}

void Traversal::reach(Position position, const Origin& origin) {
  if (has_reached(position)) return;
  const size_t pages = terrain_.links->node_count();
  marks_[position.state].set(position.page, pages);
  queue_.push_back(position);
  if (options_->record_paths) origins_.push_back(origin);
  if (!automaton_[position.state].accepting || accepted_marks_.has(position.page)) return;
  accepted_marks_.set(position.page, pages);
  accepted_.push_back(position.page);
  if (options_->record_paths)
    accepted_at_[position.page] = static_cast<uint32_t>(queue_.size() - 1);
  if (options_->stop_at && options_->stop_at(position.page)) stopped_ = true;
}

PageList Traversal::accepted() const {
  PageList pages = accepted_;
  if (pages.size() * 8 <= accepted_marks_.words.size() || pages.size() < 2) {
    std::ranges::sort(pages);
    return pages;
  }
  // With this many, reading the marks in order is faster than sorting.
  size_t count = 0;
  for (size_t i = 0; i < accepted_marks_.words.size(); ++i) {
    for (uint64_t word = accepted_marks_.words[i]; word != 0; word &= word - 1)
      pages[count++] = PageId(64 * i + std::countr_zero(word));
  }
  return pages;
}

std::vector<Traversal::Hop> Traversal::path_to(PageId page) const {
  std::vector<Hop> hops;
  for (uint32_t at = accepted_at_[page]; origins_[at].link.exists(); at = origins_[at].parent) {
    hops.push_back({origins_[at].link, queue_[origins_[at].parent].page, queue_[at].page,
                    origins_[at].backward});
  }
  terrain_.meter->tick(hops.size());
  std::ranges::reverse(hops);
  return hops;
}

}  // namespace sitepath
