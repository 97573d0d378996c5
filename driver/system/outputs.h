// The outputs of one command. They are checked before any work, against its inputs and against each other.
#pragma once

#include <cstdio>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "driver/system/destination.h"

namespace whyrel::driver {

// A flag whose argument was left out takes the next word instead, which is another flag or a source file. These throw
// UsageError for such a word. An output may not have a theory's name either.
void refuse_swallowed_word(std::string_view flag, const std::filesystem::path& word);
void refuse_output_name(std::string_view flag, const std::filesystem::path& word);

class Outputs {
 public:
  using Path = std::filesystem::path;

  void protect(const Path& input);
  // Also the .rl files that a folder stands for, and the theories beside them and in `theory_path`.
  void protect_program(const std::vector<Path>& paths, const std::vector<Path>& theory_path);

  // These throw UsageError for a path that is protected, is claimed already or cannot be written.
  void claim_file(const std::string& flag, const std::optional<Path>& path);
  // For files whose names end in `extension`.
  void claim_folder(const std::string& flag, const std::optional<Path>& path, const std::string& extension);

  // Where the report for people goes: standard error, if an output has claimed standard output.
  std::FILE* console() const;

  // On a failure these note it, and give false.
  bool write(const Path& path, std::string_view contents);
  bool print(std::FILE* stream, std::string_view text);
  void note_failure(std::string message) { failures_.push_back(std::move(message)); }
  const std::vector<std::string>& failures() const { return failures_; }

 private:
  struct Claim {
    std::string flag;
    Destination destination;
    std::string extension;  // Of the files in a folder. Empty for a file.

    bool covers(const Claim& other) const;
  };

  void add(Claim claim);
  void refuse_input(const Destination& destination) const;

  std::map<FileIdentity, Path> inputs_;
  std::vector<Claim> claims_;
  std::vector<std::string> failures_;
};

}  // namespace whyrel::driver
