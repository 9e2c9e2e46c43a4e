#include "base/compression.h"

#include <xxhash.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include <memory>

#include "base/error.h"

namespace sitepath {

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

std::string decompress(std::string_view bytes) {
  constexpr uint64_t kLargestRecord = uint64_t{1} << 31;
  thread_local const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(ZSTD_createDCtx(),
                                                                                  ZSTD_freeDCtx);
  const uint64_t size = ZSTD_getFrameContentSize(bytes.data(), bytes.size());
  if (size <= kLargestRecord) {
    std::string plain(size, '\0');
    if (ZSTD_decompressDCtx(context.get(), plain.data(), size, bytes.data(), bytes.size()) == size)
      return plain;
  }
  throw InputError("a stored record is damaged");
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

uint64_t hash_bytes(std::string_view bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }

}  // namespace sitepath
