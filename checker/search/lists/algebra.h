// Brings the calls on lists to a form in which each is given an atom: accumulators are taken out, positions
// become cuts, and a call on an append becomes a call on each part. An induction can then go along such a
// list from either end.
#pragma once

#include "checker/search/lists/appends.h"
#include "checker/search/lists/frames.h"
#include "checker/search/lists/walks.h"

namespace authcheck::checker::search {

class ListAlgebra {
 public:
  explicit ListAlgebra(Context& context)
      : postconditions_(context),
        appends_(context),
        frames_(context, appends_, postconditions_),
        slices_(context),
        walks_(context, slices_) {}

  /// Whether its accumulator is taken out of its calls.
  bool has_frame(Symbol function) { return frames_.has_law(function); }
  /// The place of the list along which the function walks, if it passes over an append.
  std::optional<std::size_t> list_of(Symbol function) { return appends_.list_of(function); }

  /// Pushes one step toward that form, and answers whether there is one. It leaves alone the calls that
  /// `is_kept`.
  bool simplify(Path& path, const std::function<bool(const Call&)>& is_kept);
  /// Pushes a walk along a list in place of a loop over an array, and answers whether there is one.
  bool leave_arrays(Path& path);
  /// Pushes the step of the call that takes its last item.
  void unfold_last(Path& path, std::size_t number);

 private:
  bool cut_at_element(Path& path, const std::function<bool(const Call&)>& is_kept);

  Postconditions postconditions_;
  Appends appends_;
  Frames frames_;
  Slices slices_;
  Walks walks_;
};

}  // namespace authcheck::checker::search
