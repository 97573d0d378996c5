// The program-wide shape of a state: classes, fields and globals.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "vcgen/ir/basics.h"

namespace whyrel {

struct Field {
  std::string name;
  ClassId owner;
  Type type;
  Range range;
};

// The two fields that make a class an array class.
struct ArrayFields {
  FieldId length;
  FieldId slots;
};

struct Class {
  std::string name;
  std::vector<FieldId> fields;
  std::optional<ArrayFields> array;
  Range range;
};

struct Global {
  std::string name;
  Type type;
  Range range;
};

struct Layout {
  Table<ClassId, Class> classes;
  Table<FieldId, Field> fields;
  Table<GlobalId, Global> globals;
};

}  // namespace whyrel
