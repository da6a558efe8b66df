#ifndef PLANYARD_SERVER_RPC_TOKENS_H_
#define PLANYARD_SERVER_RPC_TOKENS_H_

#include <array>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace planyard::server {

// The bearer tokens in a file, a line `TENANT TOKEN` each. Thread-safe.
class Tokens {
 public:
  // Without a path, everyone is let in as the tenant "".
  explicit Tokens(std::string path) : path_(std::move(path)) {}

  // Reads the file again. After an error, which comes only once for the same content, the tokens
  // stay as they were. No error quotes the file.
  absl::Status Refresh();

  // The tenant, given the value of the metadata `authorization`; or else Unauthenticated. Its time
  // tells nothing about the tokens.
  absl::StatusOr<std::string> Authenticate(std::string_view authorization) const;

  bool has_several_tenants() const { return table()->has_several_tenants; }

 private:
  using Digest = std::array<unsigned char, 32>;
  struct Table {
    std::vector<std::pair<Digest, std::string>> tenants;
    bool has_several_tenants = false;
  };

  static Digest DigestOf(std::string_view text);
  absl::StatusOr<Table> Parse(const std::string& bytes) const;
  std::shared_ptr<const Table> table() const;

  const std::string path_;
  mutable std::mutex mutex_;
  std::shared_ptr<const Table> table_ = std::make_shared<Table>();
  // Of the file as it was last seen.
  Digest version_{};
};

// The content of a file of keys or tokens.
absl::StatusOr<std::string> ReadSecretFile(const std::string& path);

}  // namespace planyard::server

#endif  // PLANYARD_SERVER_RPC_TOKENS_H_
