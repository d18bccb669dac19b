#include "model/base/hash.h"

#define CRYPTOPP_ENABLE_NAMESPACE_WEAK 1
#include <cryptopp/blake2.h>
#include <cryptopp/keccak.h>
#include <cryptopp/md5.h>
#include <cryptopp/ripemd.h>
#include <cryptopp/sha.h>
#include <cryptopp/sha3.h>
#include <cryptopp/shake.h>
#include <cryptopp/whrlpool.h>

namespace authcheck {
namespace {

std::string digest_by(CryptoPP::HashTransformation&& hash, std::string_view bytes) {
  std::string result(hash.DigestSize(), '\0');
  hash.CalculateDigest(reinterpret_cast<CryptoPP::byte*>(result.data()),
                       reinterpret_cast<const CryptoPP::byte*>(bytes.data()), bytes.size());
  return result;
}

template <template <unsigned> class Sponge>
std::string digest_at(unsigned width, std::string_view bytes) {
  switch (width) {
    case 28: return digest_by(Sponge<28>(), bytes);
    case 32: return digest_by(Sponge<32>(), bytes);
    case 48: return digest_by(Sponge<48>(), bytes);
    default: return digest_by(Sponge<64>(), bytes);
  }
}

}  // namespace

std::string digest(std::string_view algorithm, std::size_t width, std::string_view bytes) {
  using namespace CryptoPP;
  const auto size = static_cast<unsigned>(width);
  if (algorithm == "sha256" || algorithm == kAnyHash) return digest_by(SHA256(), bytes);
  if (algorithm == "sha224") return digest_by(SHA224(), bytes);
  if (algorithm == "sha384") return digest_by(SHA384(), bytes);
  if (algorithm == "sha512") return digest_by(SHA512(), bytes);
  if (algorithm == "sha3") return digest_at<SHA3_Final>(size, bytes);
  if (algorithm == "keccak") return digest_at<Keccak_Final>(size, bytes);
  if (algorithm == "blake2b") return digest_by(BLAKE2b(false, size), bytes);
  if (algorithm == "blake2s") return digest_by(BLAKE2s(false, size), bytes);
  if (algorithm == "ripemd160") return digest_by(RIPEMD160(), bytes);
  if (algorithm == "whirlpool") return digest_by(Whirlpool(), bytes);
  if (algorithm == "sha1") return digest_by(SHA1(), bytes);
  if (algorithm == "md5") return digest_by(Weak::MD5(), bytes);
  return digest_by(SHAKE256(size), std::string(algorithm).append(" ").append(bytes));
}

}  // namespace authcheck
