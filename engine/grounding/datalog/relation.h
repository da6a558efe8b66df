#ifndef PLANYARD_ENGINE_GROUNDING_DATALOG_RELATION_H_
#define PLANYARD_ENGINE_GROUNDING_DATALOG_RELATION_H_

#include <cstdint>
#include <memory>
#include <span>

#include "absl/container/inlined_vector.h"
#include "engine/base/tuple_set.h"

namespace planyard::grounding {

using Columns = absl::InlinedVector<uint32_t, 4>;

// Finds the rows of a relation by their values in some columns.
class RowIndex {
 public:
  static constexpr uint32_t kEnd = TupleSet::kAbsent;

  explicit RowIndex(const Columns& columns) : columns_(columns), keys_(columns.size()) {}

  const Columns& columns() const { return columns_; }

  // Takes in the rows added since the last call.
  void CatchUp(const TupleSet& rows, Budget& budget);

  // For a switchable relation: takes in its next row, unlisted, and lists or unlists a row.
  void Admit(const TupleSet& rows);
  void Link(uint32_t row);
  void Unlink(uint32_t row);

  // The matching rows come in the order in which they were listed; kEnd follows the last.
  uint32_t First(const uint32_t* key) const {
    const uint32_t chain = keys_.Find(key);
    return chain == TupleSet::kAbsent ? kEnd : chains_[chain].first;
  }
  uint32_t Next(uint32_t row) const { return next_[row]; }

 private:
  struct Chain {
    uint32_t first;
    uint32_t last;
  };

  struct BackLink {
    uint32_t chain;
    uint32_t previous;
  };

  Columns columns_;
  TupleSet keys_;
  Array<Chain> chains_;
  Array<uint32_t> next_;
  Array<BackLink> back_links_;
};

// A growing set of rows of objects, with indexes made on demand.
class Relation {
 public:
  Relation(size_t arity, size_t object_count);

  // Returns TupleSet::kAbsent if the row is not here.
  uint32_t Find(const uint32_t* row) {
    if (grid_.empty()) return FindHashed(row);
    return grid_[Cell(row)];
  }
  bool has_grid() const { return !grid_.empty(); }
  // Like Find(), for the row of `value_of(column)`. The relation must have a grid.
  template <typename ValueOf>
  uint32_t FindInGrid(ValueOf value_of) const {
    return grid_[Cell(value_of)];
  }
  // Returns whether the row is new.
  bool Insert(const uint32_t* row);

  // From now on rows are added by Intern(), and can be switched off and on. Joins see only those
  // that are on, and take no ranges. It must have no index yet.
  void MakeSwitchable() { switchable_ = true; }
  bool switchable() const { return switchable_; }
  // Returns the row's number. A new row is off.
  uint32_t Intern(const uint32_t* row);
  void Switch(uint32_t row);
  // False for TupleSet::kAbsent.
  bool IsPresent(uint32_t row) const {
    return row < off_.size() ? !off_[row] : row != TupleSet::kAbsent;
  }

  TupleSet& rows() { return rows_; }
  const TupleSet& rows() const { return rows_; }
  uint32_t size() const { return rows_.size(); }

  // The index lives as long as the relation.
  RowIndex& IndexOn(const Columns& columns, Budget& budget);

  // About how many different objects a column holds, for ordering joins. At least 1.
  uint32_t DistinctValues(size_t column, Budget& budget);

 private:
  template <typename ValueOf>
  size_t Cell(ValueOf value_of) const {
    size_t cell = 0;
    for (size_t column = 0; column < rows_.width(); ++column)
      cell = cell * object_count_ + value_of(column);
    return cell;
  }
  size_t Cell(const uint32_t* row) const {
    return Cell([&](size_t column) { return row[column]; });
  }
  uint32_t FindHashed(const uint32_t* row);

  TupleSet rows_;
  size_t object_count_;
  bool switchable_ = false;
  // Rows beyond its end are on.
  Array<bool> off_;
  // A table with a cell for every possible row is faster than hashing. It is built once there have
  // been enough look-ups to pay for it.
  Array<uint32_t> grid_;
  size_t cells_ = 1;
  size_t look_ups_ = 0;
  Vector<std::unique_ptr<RowIndex>> indexes_;
  Columns distinct_values_;
  uint32_t counted_rows_ = 0;
};

}  // namespace planyard::grounding

#endif  // PLANYARD_ENGINE_GROUNDING_DATALOG_RELATION_H_
