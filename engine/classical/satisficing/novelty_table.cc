#include "engine/classical/satisficing/novelty_table.h"

#include <array>
#include <bit>

namespace planyard::classical {
namespace {

// Without a branch, so that it becomes vector instructions.
bool IsSubset(const uint64_t* set, const uint64_t* other, size_t words) {
  uint64_t extra = 0;
  for (size_t word = 0; word < words; ++word) extra |= set[word] & ~other[word];
  return extra == 0;
}

}  // namespace

NoveltyTable::NoveltyTable(const GroundTask& task, size_t pair_bytes, Budget& budget)
    : facts_(task.stored_count),
      words_(WordsFor(facts_)),
      spare_bytes_(pair_bytes),
      budget_(budget),
      pairs_(words_) {}

uint32_t NoveltyTable::Record(uint64_t partition, const State& state, const State* known) {
  budget_.Spend(15 + words_);
  stored_.assign(state.words().first(words_));
  if (facts_ % 64 != 0) stored_.back() &= (uint64_t{1} << (facts_ % 64)) - 1;
  const std::array<uint32_t, 2> key = {static_cast<uint32_t>(partition),
                                       static_cast<uint32_t>(partition >> 32)};
  const auto [number, fresh] = partitions_.Insert(key.data());
  const size_t index = number;
  if (fresh) {
    singles_.resize(singles_.size() + words_);
    if (spare_bytes_ >= facts_ * sizeof(uint32_t)) {
      spare_bytes_ -= facts_ * sizeof(uint32_t);
      rows_.resize(rows_.size() + facts_);
    }
  }

  uint64_t unseen = 0;
  for (size_t word = 0; word < words_; ++word) {
    unseen |= stored_[word] & ~singles_[index * words_ + word];
    singles_[index * words_ + word] |= stored_[word];
  }
  bool has_new_pair = false;
  for (size_t word = 0; word < words_ && index * facts_ < rows_.size(); ++word) {
    for (uint64_t bits = stored_[word] & ~(known != nullptr ? known->words()[word] : 0); bits != 0;
         bits &= bits - 1) {
      has_new_pair |=
          RecordPairs(rows_.data() + index * facts_, word * 64 + std::countr_zero(bits));
    }
  }
  return unseen != 0 ? 1 : has_new_pair ? 2 : kStale;
}

// A pair has been seen if either fact's row has the other. Row 0 stays empty.
bool NoveltyTable::RecordPairs(uint32_t* rows, uint32_t fact) {
  budget_.Spend(4 + words_ / 2);
  if (rows[fact] == 0) {
    if (spare_bytes_ < words_ * sizeof(uint64_t)) return false;
    spare_bytes_ -= words_ * sizeof(uint64_t);
    rows[fact] = pairs_.size() / words_;
    pairs_.resize(pairs_.size() + words_);
  }
  uint64_t* row = pairs_.data() + rows[fact] * words_;
  if (IsSubset(stored_.data(), row, words_)) return false;
  bool is_new = false;
  for (size_t word = 0; word < words_; ++word) {
    for (uint64_t bits = stored_[word] & ~row[word]; bits != 0 && !is_new; bits &= bits - 1) {
      const size_t other = word * 64 + std::countr_zero(bits);
      is_new = other != fact && (pairs_[rows[other] * words_ + fact / 64] >> (fact % 64) & 1) == 0;
    }
    row[word] |= stored_[word];
  }
  return is_new;
}

}  // namespace planyard::classical
