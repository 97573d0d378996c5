#include "vcgen/ir/validation.h"

#include <catch2/catch.hpp>
#include <stdexcept>

#include "vcgen/conditions.h"
#include "vcgen/ir/build.h"

namespace whyrel::ir {
namespace {

struct Procedures {
  Variable temporary{.index = 0};
  Variable declared{.index = 1};
  LabelId label{0};
  Expr value = make(Read{temporary}, Type::boolean());
  Expr yes = boolean(true);
  Statement set{Assign{temporary, yes}};
  Statement use{Assert{value}};
  Statement mark{Label{label}};

  static Procedure of(Block body) {
    return {.owner = "M.m",
            .locals = {{.type = Type::boolean(), .role = Local::Role::Temporary}, {.type = Type::boolean()}},
            .body = std::move(body)};
  }

  static bool is_valid(Block body) {
    try {
      validate(of(std::move(body)));
      return true;
    } catch (const std::logic_error&) {
      return false;
    }
  }
};

}  // namespace

TEST_CASE_METHOD(Procedures, "a temporary is read only after it is set") {
  CHECK(is_valid({set, use}));
  CHECK(is_valid({{Havoc{{{temporary}}}}, use}));
  CHECK(is_valid({use}));
  CHECK_FALSE(is_valid({use, set}));
  CHECK_FALSE(is_valid({{Assign{temporary, value}}}));
  for (const Statement& reader : Block{{Assume{negation(value)}},
                                       {Assign{declared, value}},
                                       {Store{{}, yes, value}},
                                       {Allocate{declared, {}, {value}}},
                                       {Connect{{yes, value}}},
                                       {Havoc{{{declared, value}}}},
                                       {Branch{value}},
                                       {Loop{.guard = value}}}) {
    CHECK(is_valid({set, reader}));
    CHECK_FALSE(is_valid({reader, set}));
  }
}

TEST_CASE_METHOD(Procedures, "a temporary does not outlive its branch") {
  CHECK(is_valid({{Branch{yes, {set, use}}}}));
  CHECK(is_valid({set, {Branch{yes, {set}}}, use}));
  CHECK_FALSE(is_valid({{Branch{yes, {set}}}, use}));
  CHECK_FALSE(is_valid({{Branch{yes, {set}, {use}}}}));
}

TEST_CASE_METHOD(Procedures, "a temporary does not reach the next iteration") {
  CHECK(is_valid({{Loop{.head = {set}, .guard = value, .body = {use}}}, use}));
  CHECK(is_valid({set, {Loop{.invariants = {{value}}, .guard = yes}}}));
  CHECK_FALSE(is_valid({{Loop{.invariants = {{value}}, .head = {set}, .guard = value}}}));
  CHECK_FALSE(is_valid({set, {Loop{.invariants = {{value}}, .head = {set}, .guard = value}}}));
  CHECK_FALSE(is_valid({{Loop{.guard = value, .body = {set}}}}));
  CHECK_FALSE(is_valid({{Loop{.guard = yes, .body = {set}}}, use}));
  CHECK(is_valid({{Loop{
      .invariants = {{make(Read{declared}, Type::boolean())}}, .head = {{Assign{declared, yes}}}, .guard = yes}}}));
}

TEST_CASE_METHOD(Procedures, "a label is used only after it is set, and sees only what was set before it") {
  const Statement use_earlier{Assert{at(label, value)}};
  CHECK(is_valid({set, mark, use_earlier}));
  CHECK_FALSE(is_valid({mark, set, use_earlier}));
  CHECK_FALSE(is_valid({set, use_earlier, mark}));
  CHECK_FALSE(is_valid({set, {Branch{yes, {mark}}}, use_earlier}));
  CHECK_FALSE(is_valid({set, {Loop{.invariants = {{at(label, value)}}, .head = {mark}, .guard = yes}}}));
}

TEST_CASE_METHOD(Procedures, "no goals are generated for a procedure with a stale temporary") {
  CHECK(vcgen::generate({}, of({set, use})).goals.size() == 1);
  CHECK_THROWS_WITH(vcgen::generate({}, of({use, set})), Catch::Contains("`M.m`") && Catch::Contains("stale"));
}

}  // namespace whyrel::ir
