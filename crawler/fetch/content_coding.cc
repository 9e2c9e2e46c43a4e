#include "crawler/fetch/content_coding.h"

#include <brotli/decode.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "base/ascii.h"
#include "base/compression.h"

namespace sitepath {

// The part of decoding that is the same for every coding.
class ContentDecoder::Stage {
 public:
  enum class State { kEmpty, kInside, kAtEnd, kDamaged };

  Stage() = default;
  virtual ~Stage() = default;
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;

  State state() const { return state_; }

  bool feed(std::string_view bytes, const Sink& sink) {
    // Two bytes tell what kind of stream begins, so a first one is held back until the next comes.
    std::string joined;
    if (!held_.empty()) bytes = joined = std::exchange(held_, {}).append(bytes);
    std::array<char, size_t{1} << 16> output;
    for (bool may_have_more = false; !is_closed_ && (!bytes.empty() || may_have_more);) {
      if (state_ != State::kInside) {
        if (bytes.size() < lookahead()) {
          held_ = bytes;
          break;
        }
        is_closed_ = !begin(bytes, state_ == State::kEmpty);
        if (is_closed_) break;
      }
      std::span<char> room = output;
      state_ = decode(bytes, room);
      if (!sink({output.data(), output.size() - room.size()})) return false;
      may_have_more = room.empty() && state_ == State::kInside;
      is_closed_ = state_ == State::kDamaged;
    }
    return state_ != State::kDamaged;
  }

  bool is_whole() const {
    return state_ == State::kAtEnd || (state_ == State::kEmpty && held_.empty());
  }

 private:
  virtual size_t lookahead() const { return 2; }
  // Prepares for a stream that starts with these bytes. After the first stream it returns false
  // unless they are the start of another.
  virtual bool begin(std::string_view bytes, bool is_first) = 0;
  // Decodes until either runs out or the stream ends, and takes what it has used off both.
  virtual State decode(std::string_view& bytes, std::span<char>& room) = 0;

  State state_ = State::kEmpty;
  bool is_closed_ = false;
  std::string held_;
};

namespace {

class ZlibStage final : public ContentDecoder::Stage {
 public:
  explicit ZlibStage(bool may_be_raw) : may_be_raw_(may_be_raw) {
    if (inflateInit(&stream_) != Z_OK) throw std::bad_alloc();
  }
  ~ZlibStage() override { inflateEnd(&stream_); }

 private:
  bool begin(std::string_view bytes, bool is_first) override {
    constexpr int kEitherWrapper = 32 + MAX_WBITS;
    // RFC 1950: the method is 8, and the first two bytes make a multiple of 31.
    const int header = static_cast<uint8_t>(bytes[0]) << 8 | static_cast<uint8_t>(bytes[1]);
    const bool is_wrapped = is_gzip(bytes) || ((bytes[0] & 0x0F) == 8 && header % 31 == 0);
    inflateReset2(&stream_, may_be_raw_ && !is_wrapped ? -MAX_WBITS : kEitherWrapper);
    return is_first || is_gzip(bytes);
  }

  State decode(std::string_view& bytes, std::span<char>& room) override {
    // zlib only reads its input, but does not declare so.
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
    const auto offered = static_cast<uInt>(std::min(bytes.size(), size_t{1} << 30));
    stream_.avail_in = offered;
    stream_.next_out = reinterpret_cast<Bytef*>(room.data());
    stream_.avail_out = static_cast<uInt>(room.size());
    const int code = ::inflate(&stream_, Z_NO_FLUSH);
    bytes.remove_prefix(offered - stream_.avail_in);
    room = room.last(stream_.avail_out);
    if (code == Z_STREAM_END) return State::kAtEnd;
    return code == Z_OK || code == Z_BUF_ERROR ? State::kInside : State::kDamaged;
  }

  bool may_be_raw_;
  z_stream stream_{};
};

class BrotliStage final : public ContentDecoder::Stage {
 public:
  BrotliStage() {
    if (!decoder_) throw std::bad_alloc();
  }

 private:
  size_t lookahead() const override { return 1; }
  bool begin(std::string_view, bool is_first) override { return is_first; }

  State decode(std::string_view& bytes, std::span<char>& room) override {
    size_t unread = bytes.size();
    size_t unused = room.size();
    const auto* from = reinterpret_cast<const uint8_t*>(bytes.data());
    auto* to = reinterpret_cast<uint8_t*>(room.data());
    const BrotliDecoderResult result =
        BrotliDecoderDecompressStream(decoder_.get(), &unread, &from, &unused, &to, nullptr);
    bytes.remove_prefix(bytes.size() - unread);
    room = room.last(unused);
    if (result == BROTLI_DECODER_RESULT_SUCCESS) return State::kAtEnd;
    return result == BROTLI_DECODER_RESULT_ERROR ? State::kDamaged : State::kInside;
  }

  std::unique_ptr<BrotliDecoderState, void (*)(BrotliDecoderState*)> decoder_{
      BrotliDecoderCreateInstance(nullptr, nullptr, nullptr), BrotliDecoderDestroyInstance};
};

class ZstdStage final : public ContentDecoder::Stage {
 public:
  ZstdStage() {
    if (!decoder_) throw std::bad_alloc();
  }

 private:
  bool begin(std::string_view bytes, bool is_first) override {
    const bool is_skippable_frame = (bytes[0] & 0xF0) == 0x50 && bytes[1] == 0x2A;
    return is_first || bytes.starts_with("\x28\xB5") || is_skippable_frame;
  }

  State decode(std::string_view& bytes, std::span<char>& room) override {
    ZSTD_inBuffer from{bytes.data(), bytes.size(), 0};
    ZSTD_outBuffer to{room.data(), room.size(), 0};
    const size_t result = ZSTD_decompressStream(decoder_.get(), &to, &from);
    bytes.remove_prefix(from.pos);
    room = room.subspan(to.pos);
    if (result == 0) return State::kAtEnd;
    return ZSTD_isError(result) != 0 ? State::kDamaged : State::kInside;
  }

  std::unique_ptr<ZSTD_DCtx, size_t (*)(ZSTD_DCtx*)> decoder_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

// Null for a coding that is not known.
std::unique_ptr<ContentDecoder::Stage> stage_for(std::string_view coding) {
  if (coding == "gzip" || coding == "x-gzip") return std::make_unique<ZlibStage>(false);
  if (coding == "deflate") return std::make_unique<ZlibStage>(true);
  if (coding == "br") return std::make_unique<BrotliStage>();
  if (coding == "zstd") return std::make_unique<ZstdStage>();
  return nullptr;
}

}  // namespace

ContentDecoder::ContentDecoder(const HeaderFields& fields) {
  // Each stage holds a window in memory, so a header cannot ask for any number of them.
  constexpr size_t kMostStages = 3;
  std::vector<std::string_view> codings = fields.items("content-encoding");
  // Old servers compress in transit too. libcurl undoes only the chunks.
  for (const std::string_view coding : fields.items("transfer-encoding")) codings.push_back(coding);
  for (; !codings.empty() && stages_.size() < kMostStages; codings.pop_back()) {
    if (std::unique_ptr<Stage> stage = stage_for(to_lower(codings.back())))
      stages_.push_back(std::move(stage));
  }
}

ContentDecoder::~ContentDecoder() = default;

bool ContentDecoder::feed(std::string_view bytes, const Sink& sink) {
  return feed_stage(0, bytes, sink);
}

bool ContentDecoder::feed_stage(size_t stage, std::string_view bytes, const Sink& sink) {
  if (stage == stages_.size()) return bytes.empty() || sink(bytes);
  return stages_[stage]->feed(
      bytes, [&](std::string_view decoded) { return feed_stage(stage + 1, decoded, sink); });
}

bool ContentDecoder::is_damaged() const {
  return std::ranges::any_of(
      stages_, [](const auto& stage) { return stage->state() == Stage::State::kDamaged; });
}

bool ContentDecoder::is_whole() const {
  return std::ranges::all_of(stages_, [](const auto& stage) { return stage->is_whole(); });
}

}  // namespace sitepath
