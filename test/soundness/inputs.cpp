#include "test/soundness/inputs.h"

#include <stdexcept>
#include <utility>

#include "interpreter/inputs.h"

namespace whyrel::test::soundness {
namespace {

using namespace interpreter;

// Builds the input that has a given number. Each choice takes one digit of it, and which choices there are does not
// depend on the number.
class Decoder {
 public:
  Decoder(const Layout& layout, const BySide<const typed::Signature*>& signatures, std::uint32_t objects,
          Integer number)
      : layout_(layout), parameters_(signatures.left->parameters), number_(std::move(number)) {
    Heap& heap = input_.state.heaps.left;
    for (const ClassId id : layout.classes.ids()) {
      for (std::uint32_t count = id.index == 0 ? objects : (objects + 1) / 2; count > 0; --count) {
        heap.objects[{static_cast<std::uint32_t>(heap.objects.size() + 1)}].id = id;
      }
    }
    for (const Slot& slot : slots(Side::Left)) fill(slot);
    if (signatures.right != nullptr) add_right_side();
    for (const Side side : kSides) fit_lengths(layout, input_.state.heaps[side]);
  }

  const Input& input() const { return input_; }
  // How many inputs have this many objects.
  const Integer& count() const { return count_; }

 private:
  struct Slot {
    Value* value;
    const Type* type;
    bool is_argument = false;
    bool nullable = true;
  };

  std::size_t digit(std::size_t radix) {
    count_ *= radix;
    return mpz_fdiv_q_ui(number_.get_mpz_t(), number_.get_mpz_t(), radix);
  }

  std::vector<Slot> slots(Side side) {
    std::vector<Slot> all;
    all.reserve(parameters_.size());
    input_.arguments[side].resize(parameters_.size());
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      all.push_back({&input_.arguments[side][i], &parameters_[i]->type, true, parameters_[i]->nullable});
    }
    Heap& heap = input_.state.heaps[side];
    for (const GlobalId id : layout_.globals.ids()) all.push_back({&heap.globals[id], &layout_.globals[id].type});
    for (auto& [reference, object] : heap.objects) {
      const Class& declared = layout_.classes[object.id];
      for (const FieldId id : declared.fields) {
        if (!declared.array || declared.array->length != id)
          all.push_back({&object.fields[id], &layout_.fields[id].type});
      }
    }
    return all;
  }

  std::vector<Reference> references(const Type& type, bool nullable) const {
    std::vector<Reference> all;
    for (const auto& [reference, object] : input_.state.heaps.left.objects) {
      if (type.kind != Type::Kind::Object || object.id == type.class_id()) all.push_back(reference);
    }
    if (nullable) all.push_back(kNull);
    return all;
  }

  void fill(const Slot& slot) {
    switch (slot.type->kind) {
      case Type::Kind::Bool:
        *slot.value = {digit(2) == 0};
        return;
      case Type::Kind::Int:
        *slot.value = {Integer(slot.is_argument ? Integer(digit(7)) - 3 : Integer(digit(4)) - 1)};
        return;
      case Type::Kind::Object: {
        const std::vector<Reference> all = references(*slot.type, slot.nullable);
        *slot.value = {all[digit(all.size())]};
        return;
      }
      case Type::Kind::Region: {
        Region region;
        for (const Reference member : references(*slot.type, true)) {
          if (digit(2) == 1) region.insert(member);
        }
        *slot.value = {std::move(region)};
        return;
      }
      case Type::Kind::Array: {
        Array array(3);
        for (Value& element : array) fill({&element, &slot.type->element()});
        array.resize(digit(4));
        *slot.value = {std::move(array)};
        return;
      }
      default:
        throw std::logic_error("generated programs have no state of this type");
    }
  }

  void add_right_side() {
    input_.state.heaps.right = input_.state.heaps.left;
    input_.arguments.right = input_.arguments.left;
    const std::vector<Slot> right = slots(Side::Right);
    const std::size_t first = digit(right.size());
    const std::size_t second = digit(3 * right.size());
    for (std::size_t i = 0; i < right.size(); ++i) {
      Value other;
      fill({&other, right[i].type, right[i].is_argument, right[i].nullable});
      if (i == first || i == second) *right[i].value = std::move(other);
    }

    const std::map<Reference, Object>& objects = input_.state.heaps.left.objects;
    std::map<Reference, Reference>& refperm = input_.state.refperm;
    if (objects.empty()) return;
    for (const auto& entry : objects) refperm.emplace(entry.first, entry.first);
    const std::size_t pairing = digit(12);
    const Reference one{1};
    const Reference two{2};
    if (pairing == 0) refperm.clear();
    if (pairing == 1) refperm.erase(one);
    if (pairing == 2) refperm.erase(two);
    if (pairing == 3 && input_.state.heaps.left.has_class(two, objects.at(one).id))
      std::swap(refperm[one], refperm[two]);
  }

  const Layout& layout_;
  const std::vector<typed::Symbol>& parameters_;
  Integer number_;
  Integer count_ = 1;
  Input input_;
};

// Near `count` over the golden ratio and coprime to it. Its multiples are spread evenly and never repeat, and they run
// through all combinations of the low digits.
Integer stride_for(const Integer& count) {
  Integer stride = (sqrt(Integer(5 * count * count)) - count) / 2;
  while (gcd(stride, count) != 1) ++stride;
  return stride;
}

}  // namespace

bool for_small_inputs(const Layout& layout, const BySide<const typed::Signature*>& signatures, std::size_t limit,
                      const std::function<void(const Input&)>& visit) {
  const std::uint32_t most_objects = layout.classes.size() == 0 ? 1 : 3;
  bool complete = true;
  for (std::uint32_t objects = 1; objects <= most_objects; ++objects) {
    const Integer count = Decoder(layout, signatures, objects, 0).count();
    const Integer stride = stride_for(count);
    // Heaps of one object get a fifth of the inputs, and what they leave goes to the larger ones.
    std::size_t share = objects == most_objects ? limit : limit / (objects == 1 ? 5 : 2);
    complete = complete && count <= share;
    if (count < share) share = count.get_ui();
    for (std::size_t i = 1; i <= share; ++i) visit(Decoder(layout, signatures, objects, stride * i % count).input());
    limit -= share;
  }
  return complete;
}

}  // namespace whyrel::test::soundness
