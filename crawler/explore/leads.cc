#include "crawler/explore/leads.h"

#include <algorithm>

#include "base/compression.h"
#include "graph/url.h"

namespace sitepath {

void Leads::add(const Lead& lead, size_t parameters) {
  const Rank rank = by_clicks_alone_ || !lead.is_suspect ? Rank(false, 0, lead.clicks)
                                                         : Rank(true, parameters, lead.clicks);
  by_rank_[rank].push_back(lead);
  ++size_;
}

std::vector<Leads::Lead> Leads::take_next() {
  auto group = by_rank_.extract(by_rank_.begin());
  last_taken_ = group.key();
  std::vector<Lead>& leads = group.mapped();
  size_ -= leads.size();
  // Suspects are shuffled by a hash, so that a family's first batch is a fair sample of it.
  std::vector<std::tuple<bool, uint64_t, std::string_view, size_t>> order;
  for (size_t i = 0; i < leads.size(); ++i) {
    const std::string_view url = urls_[leads[i].url];
    order.emplace_back(leads[i].is_suspect,
                       leads[i].is_suspect ? hash_bytes(path_and_query_of(url)) : 0, url, i);
  }
  std::sort(order.begin(), order.end());
  std::vector<Lead> sorted;
  for (const auto& place : order) sorted.push_back(leads[std::get<3>(place)]);
  return sorted;
}

void Leads::put_back(const std::vector<Lead>& leads) {
  if (leads.empty()) return;
  size_ += leads.size();
  std::vector<Lead>& group = by_rank_[last_taken_];
  group.insert(group.end(), leads.begin(), leads.end());
}

}  // namespace sitepath
