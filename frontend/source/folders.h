// Which files are programs and theories. An extension may be in any letter case.
#pragma once

#include <filesystem>
#include <optional>
#include <system_error>
#include <vector>

namespace whyrel::frontend {

bool has_program_extension(const std::filesystem::path& path);
bool has_theory_extension(const std::filesystem::path& path);

// Whether a folder stands for this entry of it. Hidden files are what editors and archivers leave behind.
bool is_program_file(const std::filesystem::directory_entry& entry);

// The files that `folder` stands for, in order of name.
std::vector<std::filesystem::path> program_files_in(const std::filesystem::path& folder, std::error_code& error);

// The theory files directly in `folder`, in order of name.
std::vector<std::filesystem::path> theory_files_in(const std::filesystem::path& folder);

// The files that `paths` stand for, and the theories beside them and in `theory_path`.
std::vector<std::filesystem::path> likely_inputs(const std::vector<std::filesystem::path>& paths,
                                                 const std::vector<std::filesystem::path>& theory_path);

// `path` if it exists, or else the first theory file that differs from it only in the case of its extension.
std::optional<std::filesystem::path> find_theory_file(const std::filesystem::path& path);

}  // namespace whyrel::frontend
