// How many bytes of a string are no hexadecimal digits. Only with none can it be decoded.
#pragma once

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

class Strays {
 public:
  explicit Strays(Context& context);

  [[nodiscard]] Symbol function() const { return function_; }
  /// The lemma that its calls end, and are not negative.
  [[nodiscard]] std::size_t total() const { return total_; }
  [[nodiscard]] Term of(Term string) const { return logic::make({Op::Call, function_}, {string}); }
  /// Pushes the count of a concatenation, or of a hexadecimal form.
  void add_laws(Path& path, Term string) const;

 private:
  void prove_laws(Term string, const Uses& step);

  Context& context_;
  Symbol function_ = 0;
  std::size_t total_ = 0, of_two_ = 0, of_hex_ = 0;
};

}  // namespace authcheck::checker::search
