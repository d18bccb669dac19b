// Changes to a proof, which is a list of strings or a value of a scheme's own type.

#include <algorithm>
#include <array>

#include "checker/refute/inputs/mutate.h"

namespace authcheck::checker::refuter {

Sample Mutator::invented_proof(const Round& round) {
  if (subject_.has_monad()) return subject_.empty_proof();
  Sample proof = generator_.with_digests(subject_.proof_type(round));
  if (subject_.equivocates(round) && chance_.percent(60)) proof.parts[1] = proof.parts[0];
  return proof;
}

void Mutator::forge(Round& round, const Material& material) {
  if (round.forged) return;
  const bool has_one = (subject_.has_monad() || chance_.percent(90)) && !material.proofs.empty() &&
                       material.proofs[0].type == &subject_.proof_type(round);
  round.forged = has_one ? material.proofs[0] : invented_proof(round);
  if (!round.actions.back().is(Action::Kind::Rest) || round.actions.size() == 1) return;
  std::vector<Sample>& items = round.forged->parts;
  items.resize(items.size() - std::min(round.actions.back().value().parts.size(), items.size()));
  round.actions.pop_back();
}

void Mutator::equivocate(Trial& trial, const Material& material) {
  if (material.openings.empty()) return;
  const Material::Opening& first = chance_.among(material.openings);
  Material::Opening second = chance_.among(material.openings);
  // Queries that conflict agree in one part, such as the key.
  if (!second.query.parts.empty() && second.query.is(Type::Kind::Tuple) && chance_.percent(60)) {
    const std::size_t part = chance_.small(second.query.parts.size());
    second.query.parts[part] = first.query.parts[part];
  }
  trial.back() = {{call(*subject_.equivocation, {first.root, first.query, second.query})},
                  subject_.types.pair(first.proof, second.proof)};
}

std::string Mutator::any_string(const Material& material) {
  if (material.strings.empty() || chance_.percent(40)) return generator_.odd_string();
  const std::string& text = chance_.among(material.strings);
  const std::size_t roll = chance_.below(100);
  if (roll < 15) return text.substr(std::min(text.size(), 1 + chance_.small(8)));
  return roll < 25 ? chance_.among(generator_.constants().strings) + text : text;
}

/// Tags and lengths stand at the front.
void Mutator::change_header(std::string& bytes) {
  constexpr std::string_view kDigits = "0123456789";
  constexpr std::array kBytes{'\0', '\xff', '\x80', '\x7f', '-', '0', '9', 'a'};
  constexpr std::array kNumerals{
      "", "-1", "0", "00", "+1", "0x1", "1_", "99", "4611686018427387903", "99999999999999999999"};
  const std::size_t start = chance_.below(std::min<std::size_t>(bytes.size(), 6) + 1);
  const std::size_t first = std::min(bytes.find_first_of(kDigits, start), bytes.size());
  const std::size_t digits = std::min(bytes.find_first_not_of(kDigits, first), bytes.size()) - first;
  const std::size_t roll = chance_.below(100);
  if (roll < 35) {
    bytes.replace(start, 1, 1, chance_.among(kBytes));
  } else if (roll < 50) {
    bytes.replace(start, 8, 1 + chance_.below(10), chance_.among(kBytes));
  } else {
    bytes.replace(first, digits,
                  roll < 85 ? chance_.among(kNumerals) : std::to_string(generator_.odd_integer()));
  }
}

void Mutator::change_bytes(std::string& bytes, const Material& material) {
  constexpr std::size_t kDigest = 32;
  if (chance_.percent(subject_.is(Subject::Kind::Backend) ? 40 : 5)) return change_header(bytes);
  const std::size_t i = chance_.percent(50) ? chance_.small(bytes.size()) : chance_.below(bytes.size());
  const std::size_t block = chance_.below(bytes.size() / kDigest + 1) * kDigest;
  const std::size_t aligned = chance_.percent(50) ? block : bytes.size() - block;
  switch (bytes.empty() ? 0 : chance_.below(13)) {
    case 0:
    case 1:
    case 2: bytes = any_string(material); break;
    case 3: bytes += any_string(material); break;
    case 4: bytes.insert(chance_.percent(50) ? aligned : i, any_string(material)); break;
    case 5: bytes.replace(i, std::string::npos, any_string(material)); break;
    case 6: bytes.resize(chance_.percent(50) ? bytes.size() - 1 : i); break;
    case 7: bytes.erase(aligned, kDigest); break;
    case 8: bytes.insert(aligned, bytes.substr(aligned, kDigest)); break;
    case 9: bytes.erase(i, 1); break;
    case 10: bytes.insert(i, 1, bytes[i]); break;
    case 11: bytes.replace(i, 1, chance_.among(generator_.constants().strings)); break;
    default:
      bytes[i] = static_cast<char>(bytes[i] +
                                   (chance_.percent(60) ? chance_.between(-1, 1) : chance_.between(1, 255)));
  }
}

/// A part of that type of some proof, or null.
const Sample* Mutator::donor(const Type& type, const Material& material) {
  std::vector<const Sample*> alike;
  if (material.proofs.empty()) return nullptr;
  each_node(chance_.among(material.proofs), [&](const Sample& node) {
    if (node.type == &type) alike.push_back(&node);
  });
  return alike.empty() ? nullptr : chance_.among(alike);
}

void Mutator::add_item(Sample& list, std::size_t position, const Material& material) {
  const Type& type = *list.type->parts[0];
  if (!subject_.has_items() && !generator_.has_value(type)) return;
  const Sample* other = subject_.has_items() || chance_.percent(40) ? nullptr : donor(type, material);
  Sample item = other != nullptr       ? *other
                : subject_.has_items() ? Sample{.type = &type}
                                       : generator_.with_digests(type);
  if (item.is(Type::Kind::String) && (subject_.has_items() || chance_.percent(50)))
    item.bytes = any_string(material);
  list.parts.insert(at(list.parts, position), std::move(item));
}

/// Brings in items of another proof, or moves the border between two.
void Mutator::move_items(Sample& list, const Material& material) {
  std::vector<Sample>& items = list.parts;
  const std::size_t i = chance_.below(items.size() + 1);
  if (i + 1 < items.size() && items[i].is(Type::Kind::String) && chance_.percent(25)) {
    const std::string both = items[i].bytes + items[i + 1].bytes;
    const std::size_t border =
        chance_.percent(50) ? items[i].bytes.size() + chance_.between(-1, 1) : chance_.below(both.size() + 1);
    items[i].bytes = both.substr(0, border);
    items[i + 1].bytes = both.substr(std::min(border, both.size()));
    return;
  }
  const Sample* found = donor(*list.type, material);
  const std::vector<Sample> other = found != nullptr ? found->parts : items;
  const std::size_t j = chance_.percent(40) ? std::min(i, other.size()) : chance_.below(other.size() + 1);
  switch (chance_.below(4)) {
    case 0: items = other; break;
    case 1:
      items.resize(i);
      items.insert(items.end(), at(other, j), other.end());
      break;
    case 2:
      items.erase(items.begin(), at(items, i));
      items.insert(items.begin(), other.begin(), at(other, j));
      break;
    default: items.insert(at(items, i), at(other, j), at(other, std::min(j + 1, other.size())));
  }
}

void Mutator::extend(Sample& proof, const Material& material) {
  std::vector<Sample*> lists = nodes_of(proof);
  std::erase_if(lists, [](const Sample* node) { return !node->is(Type::Kind::List); });
  if (lists.empty()) return tamper(proof, material);
  Sample& list = *lists[chance_.small(lists.size())];
  const std::size_t size = list.parts.size();
  if (size == 0 || chance_.percent(50)) return add_item(list, size, material);
  list.parts.push_back(Sample(list.parts[size - 1 - chance_.small(size)]));
}

void Mutator::tamper(Sample& proof, const Material& material) {
  tamper_with(subject_.has_items() || chance_.percent(60) ? proof : *chance_.among(nodes_of(proof)),
              material);
}

void Mutator::tamper_with(Sample& part, const Material& material) {
  if (part.is(Type::Kind::String)) return change_bytes(part.bytes, material);
  const std::size_t roll = chance_.below(100);
  const std::size_t size = part.parts.size();
  if (part.is(Type::Kind::List)) {
    if (size == 0 || roll < 18)
      return add_item(part, chance_.percent(50) ? size : chance_.below(size), material);
    if (roll < 22) return part.parts.resize(chance_.small(size));
    if (roll < 45) return rearrange(part.parts);
    if (roll < 65) return move_items(part, material);
  } else if (size == 0 ||
             roll < (part.is(Type::Kind::Option) || !part.type->alternatives.empty() ? 60 : 10)) {
    const Sample* other = chance_.percent(25) ? donor(*part.type, material) : nullptr;
    if (other == nullptr) return change(part, nodes_of(part), material);
    part = *other;
    return;
  }
  tamper_with(chance_.among(part.parts), material);
}

}  // namespace authcheck::checker::refuter
