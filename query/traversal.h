// The one traversal: a breadth-first search over (page, state) pairs. Every plan runs it, on the
// graph, an index or a view, and plans differ only in where it starts and which automaton it
// carries.
//
// A run takes time linear in the links of the pairs that it reaches, and leaves nothing to clear
// but those pairs, so a join can run it once for each page.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "graph/graph.h"
#include "query/automaton.h"
#include "query/meter.h"

namespace sitepath {

struct Position {
  PageId page;
  StateId state;
};

// What a traversal walks on. All of it must outlive the traversal.
struct Terrain {
  const Adjacency* links;
  Meter* meter;
  const Graph* graph = nullptr;      // Needed for checks, label variables and the tree.
  std::span<const Adjacency> views;  // By ViewId.
  // For a walk without a graph. If it is set, each of the links has one of these classes.
  const ClassSet* link_classes = nullptr;

  static Terrain of(const Graph& graph, Meter& meter) { return {&graph.links, &meter, &graph, {}}; }

  // What a step reads. No step has classes both of links and of the tree.
  const Adjacency& edges_for(const Transition& step) const {
    if (step.mode.view.exists()) return views[step.mode.view];
    return graph != nullptr ? graph->edges_with(step.classes) : *links;
  }
  // True only if each edge that the step reads is of one of its classes.
  bool has_every_class(const Transition& step) const;
  // What to add to the position of one of these edges to get its id in the graph.
  uint32_t first_id_in(const Adjacency& edges) const {
    return graph != nullptr && &edges == &graph->tree.edges ? graph->link_count() : 0;
  }
};

// Values of a label variable other than a text of the graph.
constexpr TextId kUnboundText = TextId::none();    // A step on it takes any link.
constexpr TextId kUnseenText(TextId::none() - 1);  // No link has it.

// Whether a link passes what a step asks beyond its class: its check, and its label variable, whose
// value `texts` has by VariableId.
inline bool mode_allows(const Mode& mode, const Terrain& terrain, LinkId link,
                        std::span<const TextId> texts) {
  if (mode.check && !mode.check->test.passes(*terrain.graph, link)) return false;
  if (!mode.variable.exists()) return true;
  const TextId text = texts[mode.variable];
  return text == kUnboundText || (text == terrain.graph->text_of(link)) != mode.differs;
}

class Traversal {
 public:
  struct Options {
    std::span<const TextId> texts;  // By VariableId.
    // Steps that need this variable's text are not taken but noted in deferred().
    VariableId defer = VariableId::none();
    // Keeps to the pairs that another traversal, with the same state numbers, has reached.
    const Traversal* within = nullptr;
    // Ends the run at the first accepted page for which it is true.
    std::function<bool(PageId)> stop_at;
    bool record_paths = false;
    // The run goes no further from a page for which this is true, once it is in an accepting state.
    std::function<bool(PageId)> is_goal;
  };
  struct Deferred {
    TextId text;
    Position position;
  };
  struct Hop {
    LinkId link;
    PageId from;
    PageId to;
    bool backward;
  };

  Traversal(Automaton automaton, const Terrain& terrain);

  const Automaton& automaton() const { return automaton_; }

  // Starts from each page in each initial state.
  void run(std::span<const PageId> pages, const Options& options);
  void run(std::span<const PageId> pages) { run(pages, Options()); }
  void run_from(std::span<const Position> starts, const Options& options);

  // Over all runs.
  uint64_t runs() const { return runs_; }
  uint64_t visits() const { return visits_; }

  // Of the last run.
  PageList accepted() const;
  std::span<const Position> reached() const { return queue_; }
  bool has_reached(Position position) const { return marks_[position.state].has(position.page); }
  bool stopped() const { return stopped_; }
  const std::vector<Deferred>& deferred() const { return deferred_; }
  // A shortest path to an accepted page. Needs record_paths.
  std::vector<Hop> path_to(PageId page) const;

 private:
  struct Marks {
    std::vector<uint64_t> words;  // Empty until first needed.

    bool has(PageId page) const {
      return !words.empty() && (words[page / 64] >> page % 64 & 1) != 0;
    }
    void allocate(size_t pages);
    // Whether the mark is new.
    bool insert(PageId page, size_t pages);
    void clear_around(PageId page) { words[page / 64] = 0; }
  };
  static constexpr size_t kMostSimpleTransitions = 3;
  // Up to 64 transitions of a state that read the same links.
  struct Scan {
    const Adjacency* links;
    Meter::Tally* tally;
    uint32_t first_id;
    bool backward;
    std::vector<const Transition*> transitions;
    // Whether it has a loop of its own: the class of a link alone decides, for a few transitions
    // forwards or for one backwards.
    bool is_simple = false;
    // For a simple scan forwards: which transitions take every link, and so need read no class.
    std::array<bool, kMostSimpleTransitions> takes_all{};
    std::vector<uint64_t> takers;  // By class: a bit for each transition. It is filled when needed.

    void find_takers();
  };
  struct Origin {
    uint32_t parent;  // In the queue.
    LinkId link;
    bool backward;
  };

  void begin(const Options& options);
  void search();
  std::vector<Scan>& scans_of(StateId state);
  void follow(Scan& scan, uint32_t from);
  void follow_forwards(const Scan& scan, uint32_t from);
  void follow_backwards(const Scan& scan, uint32_t from);
  void take(const Scan& scan, const Transition& transition, LinkId link, PageId page,
            uint32_t from);
  void reach(Position position, const Origin& origin);

  Automaton automaton_;
  Terrain terrain_;
  size_t page_count_;
  std::vector<std::vector<Scan>> scans_;  // By state, made on the first visit.
  std::vector<Marks> marks_;
  Marks accepted_marks_;

  const Options* options_ = nullptr;
  std::vector<Position> queue_;
  std::vector<Origin> origins_;
  PageList accepted_;
  std::vector<uint32_t> accepted_at_;  // By page: where in the queue, if paths are recorded.
  std::vector<Deferred> deferred_;
  bool stopped_ = false;
  uint64_t runs_ = 0;
  uint64_t visits_ = 0;
};

}  // namespace sitepath
