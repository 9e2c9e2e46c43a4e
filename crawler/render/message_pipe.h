// Messages to and from the browser, each ended by a NUL. A thread for each direction does the
// waiting, so a browser that has stopped reading or writing never holds up the crawl.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace sitepath {

class MessagePipe {
 public:
  // The socket must outlive the pipe. `on_news` is called from another thread when there is a
  // message to take, or the other side has closed.
  MessagePipe(int socket, std::function<void()> on_news);
  ~MessagePipe();
  MessagePipe(const MessagePipe&) = delete;
  MessagePipe& operator=(const MessagePipe&) = delete;

  void send(std::string_view message);

  struct News {
    std::vector<std::string> messages;
    bool is_closed = false;  // No more will come.
  };
  News take();

 private:
  void read_all();
  void write_all();

  int socket_;
  std::function<void()> on_news_;
  std::mutex mutex_;
  std::condition_variable has_changed_;
  News news_;
  size_t untaken_bytes_ = 0;
  std::string outgoing_;
  bool is_ending_ = false;
  std::jthread reader_{[this] { read_all(); }};
  std::jthread writer_{[this] { write_all(); }};
};

}  // namespace sitepath
