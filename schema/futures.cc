#include "schema/futures.h"

#include <algorithm>
#include <utility>

#include "base/sorted.h"
#include "graph/link_kind.h"

namespace sitepath {
namespace {

// With more labels than this, several share a bit. A future then seems to hold more than it does,
// which costs some pruning but no answer.
constexpr size_t kMostLabelBits = 4096;

// Calls close(pages) for each strong component that the roots reach, after all that it leads to.
// This is Tarjan's algorithm, with a stack of its own, since a chain of pages can be long.
template <class Close>
void for_each_component(const Adjacency& links, std::span<const PageId> roots, const Close& close) {
  constexpr uint32_t kClosed = ~uint32_t{0};
  struct Frame {
    PageId page;
    uint32_t lowest;  // The least number among the open pages that it is known to reach.
    uint32_t next_link = 0;
  };
  std::vector<uint32_t> numbers(
      links.node_count());  // Its place in `open`, from 1; or 0 if unseen.
  PageList open;
  std::vector<Frame> frames;
  const auto enter = [&](PageId page) {
    open.push_back(page);
    frames.push_back({page, numbers[page] = static_cast<uint32_t>(open.size())});
  };
  for (const PageId root : roots) {
    if (numbers[root] == 0) enter(root);
    while (!frames.empty()) {
      Frame& frame = frames.back();
      if (const std::span<const PageId> targets = links.out[frame.page];
          frame.next_link < targets.size()) {
        const PageId target = targets[frame.next_link++];
        if (numbers[target] == 0) {
          enter(target);
        } else {
          frame.lowest = std::min(frame.lowest, numbers[target]);
        }
        continue;
      }
      const Frame done = frame;
      frames.pop_back();
      if (done.lowest < numbers[done.page]) {
        frames.back().lowest = std::min(frames.back().lowest, done.lowest);
        continue;
      }
      const std::span<const PageId> component = std::span(open).subspan(done.lowest - 1);
      close(component);
      for (const PageId page : component) numbers[page] = kClosed;
      open.resize(done.lowest - 1);
    }
  }
}

}  // namespace

Futures::Futures(const Adjacency& links, std::span<const PageId> roots, const Alphabet& alphabet)
    : labels_of_class_(alphabet.class_count()), of_page_(links.node_count(), FutureId::none()) {
  for (size_t label = 0; label < alphabet.names.size(); ++label) {
    // A direction says how far a page is from the start, and nothing of what lies beyond it.
    const bool is_direction = !alphabet.is_named(label) &&
                              contains(std::span(kDirectionNames).first(3), alphabet.names[label]);
    if (is_direction) continue;
    for (const ClassId member : alphabet.members[label])
      labels_of_class_[member].insert(Id<LabelBitTag>(label % kMostLabelBits));
  }
  for_each_component(links, roots,
                     [&](std::span<const PageId> pages) { close_component(pages, links); });
}

void Futures::close_component(std::span<const PageId> pages, const Adjacency& links) {
  LabelSet labels;
  // Neighbouring links are mostly alike, and need not be added again.
  ClassId last_class = ClassId::none();
  FutureId last_future = FutureId::none();
  for (const PageId page : pages) {
    links.for_each_out(page, [&](LinkId, PageId target, ClassId link_class) {
      if (std::exchange(last_class, link_class) != link_class)
        labels |= labels_of_class_[link_class];
      // A target without a future yet lies in this same component.
      if (!of_page_[target].exists()) {
        on_cycle_.insert(page);
      } else if (std::exchange(last_future, of_page_[target]) != of_page_[target]) {
        labels |= *sets_[last_future];
      }
    });
  }
  const FutureId future = intern(std::move(labels));
  for (const PageId page : pages) of_page_[page] = future;
}

FutureId Futures::intern(LabelSet labels) {
  const auto [entry, is_new] = ids_.try_emplace(std::move(labels), sets_.size());
  if (is_new) sets_.push_back(&entry->first);
  return entry->second;
}

FutureId Futures::of(std::span<const PageId> pages) {
  std::vector<FutureId> futures;
  for (const PageId page : pages) {
    if (futures.empty() || futures.back() != of_page_[page]) futures.push_back(of_page_[page]);
  }
  sort_unique(futures);
  if (futures.size() == 1) return futures[0];
  LabelSet labels;
  for (const FutureId future : futures) labels |= *sets_[future];
  return intern(std::move(labels));
}

FutureId Futures::joined(FutureId a, FutureId b) {
  return a == b ? a : intern(*sets_[a] | *sets_[b]);
}

}  // namespace sitepath
