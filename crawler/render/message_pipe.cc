#include "crawler/render/message_pipe.h"

#include <sys/socket.h>

#include <cerrno>
#include <utility>

#include "base/process.h"

namespace sitepath {

MessagePipe::MessagePipe(int socket, std::function<void()> on_news)
    : socket_(socket), on_news_(std::move(on_news)) {}

MessagePipe::~MessagePipe() {
  {
    const std::lock_guard lock(mutex_);
    is_ending_ = true;
  }
  has_changed_.notify_all();
  shutdown(socket_, SHUT_RDWR);
}

void MessagePipe::send(std::string_view message) {
  const std::lock_guard lock(mutex_);
  outgoing_.append(message).push_back('\0');
  has_changed_.notify_all();
}

MessagePipe::News MessagePipe::take() {
  const std::lock_guard lock(mutex_);
  untaken_bytes_ = 0;
  has_changed_.notify_all();
  return {std::exchange(news_.messages, {}), news_.is_closed};
}

void MessagePipe::read_all() {
  // Past this, the browser must wait. A page can make it talk without end.
  constexpr size_t kMostUntakenBytes = size_t{1} << 20;
  std::string buffer(size_t{1} << 16, '\0');
  std::string begun;
  for (bool is_open = true; is_open;) {
    const ssize_t count = recv(socket_, buffer.data(), buffer.size(), 0);
    is_open = count > 0 || (count < 0 && errno == EINTR);
    std::string_view rest(buffer.data(), std::max<ssize_t>(count, 0));
    std::unique_lock lock(mutex_);
    for (size_t end = 0; (end = rest.find('\0')) != std::string_view::npos;
         rest.remove_prefix(end + 1)) {
      untaken_bytes_ += begun.append(rest.substr(0, end)).size();
      news_.messages.push_back(std::exchange(begun, {}));
    }
    begun += rest;
    news_.is_closed = !is_open;
    on_news_();
    has_changed_.wait(lock, [this] { return is_ending_ || untaken_bytes_ < kMostUntakenBytes; });
    if (is_ending_) return;
  }
}

void MessagePipe::write_all() {
  while (true) {
    std::unique_lock lock(mutex_);
    has_changed_.wait(lock, [this] { return is_ending_ || !outgoing_.empty(); });
    if (is_ending_) return;
    const std::string bytes = std::exchange(outgoing_, {});
    lock.unlock();
    // The reader tells of a browser that has gone.
    if (!send_bytes(socket_, bytes)) return;
  }
}

}  // namespace sitepath
