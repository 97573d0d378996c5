#include "vcgen/heap/state.h"

#include <utility>

namespace whyrel::vcgen {
namespace {

// The state is a persistent trie over the digits of a key, lowest first.
constexpr unsigned kDigitBits = 2;
constexpr std::uint32_t kDigits = 1U << kDigitBits;

std::uint32_t key_of(ir::Variable variable) {
  return variable.index << 4U | static_cast<std::uint32_t>(variable.kind) << 1U |
         static_cast<std::uint32_t>(variable.side);
}

ir::Variable variable_of(std::uint32_t key) {
  return {static_cast<ir::Variable::Kind>(key >> 1U & 7U), static_cast<Side>(key & 1U), key >> 4U};
}

}  // namespace

struct State::Node {
  Version version;
  std::array<Link, kDigits> children;
};

Version State::find(ir::Variable variable) const {
  const Node* node = root_.get();
  for (std::uint32_t key = key_of(variable); node != nullptr && key != 0; key >>= kDigitBits) {
    node = node->children.at(key % kDigits).get();
  }
  return node != nullptr ? node->version : nullptr;
}

State::Link State::with(const Link& node, std::uint32_t key, Version version) {
  auto copy = node ? std::make_shared<Node>(*node) : std::make_shared<Node>();
  if (key == 0) {
    copy->version = std::move(version);
  } else {
    Link& child = copy->children.at(key % kDigits);
    child = with(child, key >> kDigitBits, std::move(version));
  }
  return copy;
}

void State::set(ir::Variable variable, Version version) { root_ = with(root_, key_of(variable), std::move(version)); }

void State::compare(const Link& a, const Link& b, std::uint32_t key, unsigned shift,
                    const std::function<void(ir::Variable)>& visit) {
  if (a == b) return;
  const Node none;
  const Node& first = a ? *a : none;
  const Node& second = b ? *b : none;
  if (first.version != second.version) visit(variable_of(key));
  for (std::uint32_t digit = 0; digit < kDigits; ++digit) {
    compare(first.children.at(digit), second.children.at(digit), key | digit << shift, shift + kDigitBits, visit);
  }
}

void State::for_each_difference(const State& that, const std::function<void(ir::Variable)>& visit) const {
  compare(root_, that.root_, 0, 0, visit);
}

}  // namespace whyrel::vcgen
