#include "server/rpc/tokens.h"

#include <openssl/crypto.h>
#include <openssl/sha.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <sstream>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "engine/language/text.h"

namespace planyard::server {
namespace {

constexpr size_t kShortestToken = 16;
constexpr size_t kLongestTenant = 64;

bool IsTenantName(const std::string& name) {
  return name.size() <= kLongestTenant && std::ranges::all_of(name, [](char letter) {
           return absl::ascii_isalnum(letter) || absl::StrContains("._-", letter);
         });
}

// Null if the line is fine.
const char* FaultOf(const std::vector<std::string>& words) {
  if (words.size() != 2) return "expected a tenant and a token";
  if (!IsTenantName(words[0])) return "a tenant has up to 64 letters, digits, '.', '_' and '-'";
  if (words[1].size() < kShortestToken || !std::ranges::all_of(words[1], absl::ascii_isgraph))
    return "a token has at least 16 characters, all ASCII";
  return nullptr;
}

}  // namespace

absl::StatusOr<std::string> ReadSecretFile(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file)
    return absl::FailedPreconditionError(
        absl::StrCat(path, ": cannot be read: ", std::strerror(errno)));
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

Tokens::Digest Tokens::DigestOf(std::string_view text) {
  Digest digest;
  SHA256(reinterpret_cast<const unsigned char*>(text.data()), text.size(), digest.data());
  return digest;
}

absl::StatusOr<Tokens::Table> Tokens::Parse(const std::string& bytes) const {
  const std::string text = language::DecodeLines(bytes);
  Table table;
  int number = 0;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    ++number;
    const std::vector<std::string> words =
        absl::StrSplit(line, absl::ByAnyChar(" \t"), absl::SkipEmpty());
    if (words.empty() || words[0].starts_with('#')) continue;
    const char* fault = FaultOf(words);
    const Digest digest = DigestOf(words.back());
    if (std::ranges::count(table.tenants, digest, &std::pair<Digest, std::string>::first) > 0)
      fault = "an earlier line has this token";
    if (fault != nullptr)
      return absl::FailedPreconditionError(absl::StrCat(path_, ":", number, ": ", fault));
    table.tenants.emplace_back(digest, words[0]);
    table.has_several_tenants |= words[0] != table.tenants[0].second;
  }
  if (table.tenants.empty()) return absl::FailedPreconditionError(path_ + ": has no tokens");
  return table;
}

absl::Status Tokens::Refresh() {
  if (path_.empty()) return absl::OkStatus();
  const absl::StatusOr<std::string> text = ReadSecretFile(path_);
  const Digest version = DigestOf(text.ok() ? *text : text.status().ToString());
  const std::lock_guard lock(mutex_);
  if (std::exchange(version_, version) == version) return absl::OkStatus();
  absl::StatusOr<Table> table = text.ok() ? Parse(*text) : text.status();
  if (!table.ok()) return table.status();
  table_ = std::make_shared<Table>(*std::move(table));
  return absl::OkStatus();
}

std::shared_ptr<const Tokens::Table> Tokens::table() const {
  const std::lock_guard lock(mutex_);
  return table_;
}

// Digests have one length, and all are compared whole.
absl::StatusOr<std::string> Tokens::Authenticate(std::string_view authorization) const {
  if (path_.empty()) return "";
  constexpr std::string_view kScheme = "bearer ";
  if (absl::AsciiStrToLower(std::string(authorization.substr(0, kScheme.size()))) != kScheme)
    return absl::UnauthenticatedError(
        "send a token, as the metadata 'authorization: Bearer TOKEN'");
  const Digest offered = DigestOf(authorization.substr(kScheme.size()));
  const std::shared_ptr<const Table> known = table();
  size_t match = 0;
  for (size_t index = 0; index < known->tenants.size(); ++index)
    match += (index + 1) *
             static_cast<size_t>(CRYPTO_memcmp(offered.data(), known->tenants[index].first.data(),
                                               offered.size()) == 0);
  if (match == 0) return absl::UnauthenticatedError("the token is not known");
  return known->tenants[match - 1].second;
}

}  // namespace planyard::server
