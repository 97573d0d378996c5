// Random pairs of methods, each with a biprogram that is made from them by random rewrites.
#pragma once

#include <random>
#include <string>

namespace whyrel::test {

// `L.m`, `R.m` and the bimethod `m`. Each takes an integer, a Boolean and a `Box?`, and may write the only global and
// the only field. The methods always end. With no `mistakes`, every rewrite is one that adequacy allows. A mistake is
// a rewrite that changes the meaning of some programs, though not always of this one.
std::string rewritten_program(std::mt19937& engine, unsigned mistakes);

}  // namespace whyrel::test
