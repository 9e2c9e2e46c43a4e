// A worker's frontier for one job: the tasks of the hosts that it has leased. It is finished when
// it holds none.
#pragma once

#include <map>
#include <stop_token>
#include <utility>

#include "crawler/cluster/board.h"
#include "crawler/frontier.h"

namespace sitepath {

class LeasedFrontier : public Frontier {
 public:
  // It keeps no more hosts busy than `fetch` has connections.
  LeasedFrontier(Board& board, std::string job, const FetchOptions& fetch, std::stop_token stop);

  std::vector<Task> take() override;
  void complete(Visit visit) override;
  std::vector<std::string> withdrawn_hosts() override { return std::exchange(withdrawn_, {}); }
  bool is_finished() const override { return hosts_.empty() || stop_.stop_requested(); }

  // Writes the last visits, and gives the hosts back.
  void leave();

 private:
  struct Host {
    Board::Lease lease;
    std::map<std::string, std::string> tasks;  // From the key of each unfinished one to its id.
    Stopwatch since_work;
  };

  void post_visits();
  void renew_and_release();
  void lease_more();
  std::vector<Task> read_tasks();
  Board::Ids fences() const;
  void keep_only(const Board::Ids& fences);

  Board& board_;
  std::string job_;
  size_t most_busy_hosts_;
  double pause_seconds_;  // Between one holder's last request to a host and the next one's first.
  std::stop_token stop_;

  std::map<std::string, Host> hosts_;
  std::vector<std::string> withdrawn_;
  std::vector<Board::Posted<Visit>> visits_;
  Stopwatch since_exchange_;
  Stopwatch since_renewal_;  // Since it was asked for, which is before it took effect.
};

}  // namespace sitepath
