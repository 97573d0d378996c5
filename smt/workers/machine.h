// How much of the machine this process may use.
#pragma once

#include <cstddef>
#include <string>

namespace whyrel::smt {

// The cores that its affinity allows, or fewer if a cgroup's CPU quota pays for fewer. Tests give another `root` of
// the file system.
unsigned available_cores(const std::string& root = "");

// The size of its address space.
std::size_t mapped_bytes();

// What it may still map under its limits on address space and on data.
std::size_t mappable_bytes();

}  // namespace whyrel::smt
