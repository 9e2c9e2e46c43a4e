#include "base/compression.h"

#include <lz4.h>
#include <xxhash.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include <array>
#include <cstring>
#include <memory>
#include <optional>
#include <utility>

#include "base/error.h"

namespace sitepath {
namespace {

constexpr uint64_t kLargestRecord = uint64_t{1} << 31;

// What comes before a block of LZ4, which by itself has neither a size nor a checksum.
struct QuickHeader {
  static constexpr std::array<char, 4> kMark{'L', 'Z', '4', 'b'};  // No frame of zstd begins so.

  std::array<char, 4> mark;
  uint32_t size;      // Of the plain bytes.
  uint64_t checksum;  // Of the block and that size.
};

uint64_t seeded_hash(std::string_view bytes, uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

std::optional<std::string> from_lz4(const QuickHeader& header, std::string_view block) {
  if (header.checksum != seeded_hash(block, header.size) || header.size > LZ4_MAX_INPUT_SIZE)
    return std::nullopt;
  std::string plain(header.size, '\0');
  const int size = LZ4_decompress_safe(block.data(), plain.data(), static_cast<int>(block.size()),
                                       static_cast<int>(plain.size()));
  return std::cmp_equal(size, plain.size()) ? std::optional(std::move(plain)) : std::nullopt;
}

std::optional<std::string> from_zstd(std::string_view frame) {
  thread_local const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(ZSTD_createDCtx(),
                                                                                  ZSTD_freeDCtx);
  const uint64_t size = ZSTD_getFrameContentSize(frame.data(), frame.size());
  if (size > kLargestRecord) return std::nullopt;
  std::string plain(size, '\0');
  if (ZSTD_decompressDCtx(context.get(), plain.data(), size, frame.data(), frame.size()) != size)
    return std::nullopt;
  return plain;
}

}  // namespace

std::string compress(std::string_view bytes) {
  thread_local const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(),
                                                                                  ZSTD_freeCCtx);
  // This level leaves out the coding of single bytes, which costs most in small records. Against
  // level 1, pages come out a seventh larger, in two thirds of the time.
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_compressionLevel, -1);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_checksumFlag, 1);
  std::string packed(ZSTD_compressBound(bytes.size()), '\0');
  packed.resize(
      ZSTD_compress2(context.get(), packed.data(), packed.size(), bytes.data(), bytes.size()));
  return packed;
}

std::string compress_quickly(std::string_view bytes) {
  if (bytes.size() > LZ4_MAX_INPUT_SIZE) return compress(bytes);
  const auto size = static_cast<int>(bytes.size());
  const int room = LZ4_compressBound(size);
  std::string packed(sizeof(QuickHeader) + room, '\0');
  char* start = packed.data() + sizeof(QuickHeader);
  const std::string_view block(start, LZ4_compress_default(bytes.data(), start, size, room));
  const QuickHeader header{QuickHeader::kMark, static_cast<uint32_t>(size),
                           seeded_hash(block, size)};
  std::memcpy(packed.data(), &header, sizeof header);
  packed.resize(sizeof header + block.size());
  return packed;
}

std::string decompress(std::string_view bytes) {
  QuickHeader header{};
  if (bytes.size() >= sizeof header) std::memcpy(&header, bytes.data(), sizeof header);
  std::optional<std::string> plain = header.mark == QuickHeader::kMark
                                         ? from_lz4(header, bytes.substr(sizeof header))
                                         : from_zstd(bytes);
  if (!plain) throw InputError("a stored record is damaged");
  return std::move(*plain);
}

Inflated inflate(std::string_view bytes, size_t limit) {
  constexpr int kEitherHeader = 32 + MAX_WBITS;
  constexpr uInt kStep = 1 << 16;
  z_stream stream{.next_in = reinterpret_cast<const Bytef*>(bytes.data()),
                  .avail_in = static_cast<uInt>(bytes.size())};
  std::string plain;
  int code = inflateInit2(&stream, kEitherHeader);
  while (code == Z_OK && plain.size() <= limit) {
    plain.resize(plain.size() + kStep);
    stream.next_out = reinterpret_cast<Bytef*>(&plain[plain.size() - kStep]);
    stream.avail_out = kStep;
    code = ::inflate(&stream, Z_NO_FLUSH);
    plain.resize(plain.size() - stream.avail_out);
    if (code == Z_STREAM_END && is_gzip(bytes.substr(bytes.size() - stream.avail_in)))
      code = inflateReset(&stream);
  }
  inflateEnd(&stream);
  const bool is_whole = code == Z_STREAM_END && plain.size() <= limit;
  return {std::move(plain), is_whole};
}

uint64_t hash_bytes(std::string_view bytes) { return seeded_hash(bytes, 0); }

}  // namespace sitepath
