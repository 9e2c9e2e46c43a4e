#include "query/traversal.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "base/bounds.h"

namespace sitepath {
namespace {

// Bit i says whether classes[i] is wanted. There are at most 64.
uint64_t bits_of_wanted(std::span<const ClassId> classes, const ClassSet& wanted) {
  uint64_t bits = 0;
  for (size_t i = classes.size(); i-- > 0;) bits = 2 * bits + (wanted.contains(classes[i]) ? 1 : 0);
  return bits;
}

}  // namespace

bool Terrain::has_every_class(const Transition& step) const {
  if (step.mode.view.exists()) return false;
  if (graph == nullptr) return link_classes != nullptr && link_classes->within(step.classes);
  const Alphabet& alphabet = graph->alphabet;
  return (alphabet.has_tree_class(step.classes) ? alphabet.tree_classes() : alphabet.link_classes())
      .within(step.classes);
}

void Traversal::Marks::allocate(size_t pages) {
  note_work(pages / 64);
  words.resize((pages + 63) / 64);
}

inline bool Traversal::Marks::insert(PageId page, size_t pages) {
  if (words.empty()) allocate(pages);
  uint64_t& word = words[page / 64];
  const uint64_t bit = uint64_t{1} << page % 64;
  return (std::exchange(word, word | bit) & bit) == 0;
}

Traversal::Traversal(Automaton automaton, const Terrain& terrain)
    : automaton_(std::move(automaton)),
      terrain_(terrain),
      page_count_(terrain.links->node_count()),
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
  if (options.record_paths) accepted_at_.resize(page_count_);
}

void Traversal::search() {
  terrain_.meter->tick(1 + queue_.size());
  for (uint32_t next = 0; next < queue_.size() && !stopped_; ++next) {
    const auto [page, state] = queue_[next];
    if (automaton_[state].transitions.empty()) continue;
    if (options_->is_goal && automaton_[state].accepting && options_->is_goal(page)) continue;
    for (Scan& scan : scans_of(state)) follow(scan, next);
  }
  options_ = nullptr;
  ++runs_;
  visits_ += queue_.size();
}

std::vector<Traversal::Scan>& Traversal::scans_of(StateId state) {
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
    scan.is_simple = scan.transitions.size() <= (scan.backward ? 1 : kMostSimpleTransitions) &&
                     std::ranges::all_of(scan.transitions, [](const Transition* each) {
                       const Mode& mode = each->mode;
                       return !mode.check && !mode.variable.exists() && !mode.view.exists();
                     });
    if (!scan.is_simple || scan.backward) continue;
    for (size_t i = 0; i < scan.transitions.size(); ++i)
      scan.takes_all[i] = terrain_.has_every_class(*scan.transitions[i]);
  }
  return scans;
}

void Traversal::Scan::find_takers() {
  for (size_t i = 0; i < transitions.size(); ++i) {
    const std::vector<ClassId> classes = transitions[i]->classes.members();
    takers.resize(std::max<size_t>(takers.size(), classes.back() + 1));
    for (const ClassId link_class : classes) takers[link_class] |= uint64_t{1} << i;
  }
}

void Traversal::follow(Scan& scan, uint32_t from) {
  if (scan.is_simple && options_->within == nullptr)
    return scan.backward ? follow_backwards(scan, from) : follow_forwards(scan, from);
  const PageId page = queue_[from].page;
  terrain_.meter->tick(1 + (scan.backward ? scan.links->in : scan.links->out).length(page));
  const auto each_link = [&](const auto& visit) {
    if (scan.backward) {
      scan.links->for_each_in(page, visit);
    } else {
      scan.links->for_each_out(page, visit);
    }
  };
  if (scan.transitions.size() == 1) {
    const Transition& only = *scan.transitions[0];
    each_link([&](LinkId link, PageId next, ClassId link_class) {
      if (only.classes.contains(link_class)) take(scan, only, link, next, from);
    });
    return;
  }
  if (scan.takers.empty()) scan.find_takers();
  each_link([&](LinkId link, PageId next, ClassId link_class) {
    for (uint64_t takers = link_class < scan.takers.size() ? scan.takers[link_class] : 0;
         takers != 0; takers &= takers - 1) {
      take(scan, *scan.transitions[std::countr_zero(takers)], link, next, from);
    }
  });
}

// The common case of take(). The links that share a word of the tally are tested together, and then
// only those that have passed are looked at.
void Traversal::follow_forwards(const Scan& scan, uint32_t from) {
  const Adjacency& links = *scan.links;
  const PageId page = queue_[from].page;
  const std::span<const uint32_t> bounds = links.out.starts.slice(page, page + 2);
  terrain_.meter->tick(1 + bounds[1] - bounds[0]);
  for (size_t i = 0; i < scan.transitions.size(); ++i) {
    const Transition& transition = *scan.transitions[i];
    Marks& marks = marks_[transition.to];
    if (marks.words.empty()) marks.allocate(page_count_);
    const uint64_t* seen = marks.words.data();
    for (size_t begin = bounds[0], end = 0; begin < bounds[1]; begin = end) {
      end = std::min<size_t>(bounds[1], begin / 64 * 64 + 64);
      uint64_t taken = scan.takes_all[i]
                           ? ~uint64_t{0} >> (64 - (end - begin))
                           : bits_of_wanted(links.classes.slice(begin, end), transition.classes);
      if (taken == 0) continue;
      scan.tally->mark_word(begin / 64, taken << begin % 64);
      const std::span<const PageId> targets = links.out.items.slice(begin, end);
      for (; taken != 0; taken &= taken - 1) {
        const int place = std::countr_zero(taken);
        const PageId target = targets[place];
        if ((seen[target / 64] >> target % 64 & 1) == 0)
          reach({target, transition.to}, {from, LinkId(scan.first_id + begin + place), false});
      }
    }
  }
}

void Traversal::follow_backwards(const Scan& scan, uint32_t from) {
  const PageId page = queue_[from].page;
  terrain_.meter->tick(1 + scan.links->in.length(page));
  const Transition& only = *scan.transitions[0];
  scan.links->for_each_in(page, [&](LinkId link, PageId source, ClassId link_class) {
    if (!only.classes.contains(link_class)) return;
    scan.tally->mark(link);
    const Position position{source, only.to};
    if (!has_reached(position)) reach(position, {from, LinkId(scan.first_id + link), true});
  });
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
  if (!marks_[position.state].insert(position.page, page_count_)) return;
  queue_.push_back(position);
  if (options_->record_paths) origins_.push_back(origin);
  if (!automaton_[position.state].accepting || !accepted_marks_.insert(position.page, page_count_))
    return;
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
