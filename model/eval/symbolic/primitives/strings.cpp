// Strings, numerals and the hash.
#include "model/eval/symbolic/primitives/primitives.h"

namespace authcheck::symbolic {
namespace {

constexpr Number kLongestSpelt = 1 << 16;

/// Fails unless `low <= integer <= high`.
void require(Run& run, Term low, Term integer, Term high) {
  Path& path = run.path();
  if (!path.test(path.at_most(low, integer)) || !path.test(path.at_most(integer, high))) {
    run.fail("an index or a byte is out of range");
  }
}

Term byte_code(Run& run, Term value) {
  const Term code = run.integer(value);
  require(run, run.terms().integer(kBytes.low), code, run.terms().integer(kBytes.high));
  return run.path().resolve(code);
}

Term make(Run& run, Term count, Term code) {
  Terms& terms = run.terms();
  require(run, terms.integer(0), count, terms.integer(kMaxLength));
  count = run.path().resolve(count);
  if (count.is_ground() && count->constant <= kLongestSpelt) {
    const auto size = static_cast<std::size_t>(count->constant);
    if (code.is_ground()) return terms.text(std::string(size, static_cast<char>(code->constant)));
    return terms.concat(TermList(size, terms.byte(code)));
  }
  const Term made =
      run.path().fresh(run.path().shapes().strings(kLengths, alphabet(terms.byte(code))), "filling");
  run.path().assume(run.path().same(terms.length(made), count));
  return made;
}

Term hash(Run& run, Term algorithm, Term width, Term data) {
  if (algorithm != run.terms().text("sha256") || width != run.terms().integer(32))
    run.stuck("a hash other than SHA-256 is taken");
  run.note_hash();
  return run.path().call(Call::Function::Hash, data, run.stamp.ran);
}

}  // namespace

Term operate_on_strings(Run& run, core::Primitive primitive, Operands operands) {
  using enum core::Primitive;
  Path& path = run.path();
  Terms& terms = run.terms();
  if (primitive == StringOfInt) return path.call(Call::Function::Decimal, run.integer(operands[0]));
  if (primitive == StringMake) {
    const Term count = run.integer(operands[0]);
    return make(run, count, byte_code(run, operands[1]));
  }
  const Term string = run.string(operands[0]);
  const Term zero = terms.integer(0);
  switch (primitive) {
    case StringLength: return terms.length(string);
    case StringGet: {
      const Term index = run.integer(operands[1]);
      require(run, zero, index, terms.add(terms.length(string), -1));
      return path.byte_at(string, index);
    }
    case StringSub: {
      const Term start = run.integer(operands[1]);
      const Term count = run.integer(operands[2]);
      require(run, zero, start, terms.length(string));
      require(run, zero, count, terms.subtract(terms.length(string), start));
      return path.cut(path.cut(string, start).second, count).first;
    }
    case StringConcat: return terms.concat(string, run.string(operands[1]));
    case StringIndex: {
      const Term code = byte_code(run, operands[1]);
      if (!code.is_ground()) run.stuck("a string is searched for a byte that is not known");
      return path.index_of(string, static_cast<unsigned char>(code->constant));
    }
    case IntOfString: return path.call(Call::Function::Parse, string);
    case Hex: return path.call(Call::Function::Hex, string);
    default: return hash(run, path.resolve(string), path.resolve(operands[1]), run.string(operands[2]));
  }
}

}  // namespace authcheck::symbolic
