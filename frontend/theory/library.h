// Imported theories (.mlw files), as the checker of .rl files sees them.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "frontend/source/sources.h"
#include "vcgen/ir/program.h"

namespace whyrel::frontend {
struct Recorder;
}

namespace whyrel::frontend::theory {

using TheoryId = Id<struct TheoryTag>;

// What the imported theories add to a program, besides their part of the logic.
struct Contribution {
  std::vector<ir::FactId> facts;          // Available to every goal of the .rl files.
  std::vector<ir::Procedure> procedures;  // Lemmas, termination, contracts and type witnesses, in order.
  std::vector<ir::Assumption> assumptions;
};

// Loads theories, and adds to `logic` the monomorphic instances that a program needs.
class Library {
 public:
  Library(Sources& sources, Diagnostics& diagnostics, std::vector<std::filesystem::path> search_path, ir::Logic& logic,
          Recorder* recorder = nullptr);
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;
  ~Library();

  // For `import theory name` at `range`. Reports why if it fails.
  std::optional<TheoryId> import(std::string_view name, Range range);

  // The lookups try `theories` in order, and give nothing if none defines the name. They report a name that is defined
  // but does not fit, and then give nothing too. Class types in a signature match the theories' type of references.
  std::optional<Type> find_type(const std::vector<TheoryId>& theories, std::string_view name, Range range);
  std::optional<FunctionId> find_function(const std::vector<TheoryId>& theories, std::string_view name,
                                          const std::vector<Type>& parameters, const Type& result, Range range);
  bool has_fact(const std::vector<TheoryId>& theories, std::string_view name, Range range = {}) const;
  // Tells the recorder, if there is one, what the extern at `range` stands for.
  void note_function(const std::vector<TheoryId>& theories, std::string_view name, Range range) const;

  // Call once, after all lookups. With `trusted`, the theories' goals become assumptions.
  Contribution finish(bool trusted);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace whyrel::frontend::theory
