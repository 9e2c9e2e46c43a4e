#include "query/class_description.h"

#include <algorithm>
#include <map>
#include <stdexcept>

#include "base/bounds.h"
#include "base/sorted.h"
#include "query/parser.h"

namespace sitepath {
namespace {

size_t size_of(const Test& test) {
  size_t size = test.parts.empty() ? 4 : test.kind == Test::Kind::kNot ? 1 : 0;
  for (const Test& part : test.parts) size += size_of(part);
  return size;
}

// By De Morgan's laws, so that negations stay on the labels.
Test opposite(Test test) {
  if (test.kind == Test::Kind::kNot) return std::move(test.parts[0]);
  if (test.parts.empty()) return Test::negation(std::move(test));
  test.kind = test.kind == Test::Kind::kAnd ? Test::Kind::kOr : Test::Kind::kAnd;
  for (Test& part : test.parts) part = opposite(std::move(part));
  return test;
}

size_t count_in(std::span<const ClassId> members, const ClassSet& classes) {
  return std::ranges::count_if(members, [&](ClassId member) { return classes.contains(member); });
}

}  // namespace

ClassDescriber::ClassDescriber(const Alphabet& alphabet)
    : alphabet_(alphabet), labels_of_class_(alphabet.class_count()) {
  for (uint32_t label = 0; label < alphabet.names.size(); ++label) {
    for (const ClassId member : alphabet.members[label]) labels_of_class_[member].push_back(label);
  }
  std::map<std::vector<uint32_t>, ClassId> firsts;
  for (std::vector<uint32_t> labels : labels_of_class_) {
    note_work();
    std::erase_if(labels, [&](uint32_t label) {
      return alphabet.origins[label] == LabelOrigin::kBuiltIn &&
             alphabet.names[label] != "external";
    });
    first_alike_.push_back(
        firsts.try_emplace(std::move(labels), first_alike_.size()).first->second);
  }
}

ClassSet ClassDescriber::whole_labels(const ClassSet& classes) const {
  ClassSet firsts;
  for (const ClassId member : classes.members()) firsts.insert(first_alike_[member]);
  ClassSet whole;
  for (const ClassId member : Ids<ClassId>(first_alike_.size())) {
    if (firsts.contains(first_alike_[member])) whole.insert(member);
  }
  return whole;
}

Test ClassDescriber::label_test(size_t label) const {
  if (alphabet_.origins[label] == LabelOrigin::kComparison)
    return parse_test(alphabet_.tests[label]);
  return Test::name(std::string(alphabet_.names[label]));
}

Test ClassDescriber::conjunction(ClassId seed, ClassSet& covered, ClassSet unwanted) const {
  std::vector<Test> literals;
  while (!unwanted.empty()) {
    // Any two classes differ in some label, so one of these tells the seed from an unwanted one.
    std::vector<uint32_t> candidates = labels_of_class_[unwanted.front()];
    candidates.insert(candidates.end(), labels_of_class_[seed].begin(),
                      labels_of_class_[seed].end());
    const auto wanted_count = static_cast<double>(covered.count());
    const auto unwanted_count = static_cast<double>(unwanted.count());
    double best_score = 0;
    uint32_t best = 0;
    for (const uint32_t label : candidates) {
      note_work();
      const bool positive = contains(labels_of_class_[seed], label);
      const auto wanted_in = static_cast<double>(count_in(alphabet_.members[label], covered));
      const auto unwanted_in = static_cast<double>(count_in(alphabet_.members[label], unwanted));
      const double preference =
          (alphabet_.origins[label] == LabelOrigin::kBuiltIn ? 1 : 1.02) * (positive ? 1.01 : 1);
      const double score = preference * (positive ? wanted_in * (unwanted_count - unwanted_in)
                                                  : (wanted_count - wanted_in) * unwanted_in);
      if (score > best_score) {
        best_score = score;
        best = label;
      }
    }
    if (best_score == 0) throw std::logic_error("two label classes have the same labels");
    const ClassSet members = ClassSet::of(alphabet_.members[best]);
    const bool positive = members.contains(seed);
    covered = positive ? covered & members : covered - members;
    unwanted = positive ? unwanted & members : unwanted - members;
    literals.push_back(positive ? label_test(best) : Test::negation(label_test(best)));
  }
  return Test::joined(Test::Kind::kAnd, std::move(literals));
}

Test ClassDescriber::cover(const ClassSet& wanted, const ClassSet& unwanted) const {
  std::vector<Test> terms;
  for (ClassSet left = wanted; !left.empty();) {
    ClassSet covered = left;
    terms.push_back(conjunction(left.front(), covered, unwanted));
    left -= covered;
  }
  std::ranges::stable_sort(terms, {},
                           [](const Test& term) { return std::pair(term.kind, term.value); });
  return Test::joined(Test::Kind::kOr, std::move(terms));
}

std::optional<Test> ClassDescriber::describe(const ClassSet& classes, const ClassSet& among) const {
  const ClassSet passing = classes & among;
  const ClassSet failing = among - classes;
  if (failing.empty()) return std::nullopt;
  Test direct = cover(passing, failing);
  if (size_of(direct) <= size_of(Test())) return direct;
  Test by_exclusion = opposite(cover(failing, passing));
  return size_of(direct) <= size_of(by_exclusion) ? direct : by_exclusion;
}

Path ClassDescriber::step(const ClassSet& classes, const ClassSet& among) const {
  std::optional<Test> test = describe(classes, among);
  if (!test) return {.kind = Path::Kind::kAnyLink};
  const auto is_name = [](const Test& part) { return part.kind == Test::Kind::kName; };
  if (test->kind == Test::Kind::kNot && is_name(test->parts[0]))
    return Path::around(Path::Kind::kNot, Path::step(test->parts[0]));
  if (test->kind != Test::Kind::kOr || !std::ranges::all_of(test->parts, is_name))
    return Path::step(std::move(*test));
  std::vector<Path> names;
  for (Test& part : test->parts) names.push_back(Path::step(std::move(part)));
  return Path::joined(Path::Kind::kChoice, std::move(names));
}

}  // namespace sitepath
