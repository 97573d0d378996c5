// What names mean within a theory. A later name hides an earlier one that came from elsewhere.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "frontend/theory/syntax/tree.h"

namespace whyrel::frontend {
struct Recorder;
}

namespace whyrel::frontend::theory {

struct Fact;
struct Symbol;
struct TypeSymbol;
struct Namespace;

template <typename Meaning>
using Meanings = std::map<std::string, const Meaning*, std::less<>>;

// Formulas and code each have their own names. Where one has no such name, it sees the other's.
enum class Realm { Logic, Program };

struct Namespace {
  Meanings<TypeSymbol> types;
  Meanings<Symbol> values;
  Meanings<Symbol> programs;
  Meanings<Symbol> fields;  // A function may hide a field as a value, but not as a label.
  Meanings<Namespace> scopes;
  Meanings<Fact> facts;                   // Null for a statement that is no axiom or lemma.
  std::vector<const Symbol*> equalities;  // Every program `(=)`, the latest last.
};

// Does nothing if `recorder` is null.
void note_use(Recorder* recorder, const syntax::Name& name, Range declaration);

class Names {
 public:
  // `storage` keeps the scopes that this creates.
  Names(std::deque<Namespace>& storage, Recorder* recorder) : storage_(storage), recorder_(recorder) {}

  // These reject a name that the current scope has declared already.
  void declare_type(const syntax::Name& name, const TypeSymbol& type);
  void declare_value(const syntax::Name& name, const Symbol& symbol, Realm realm);
  // In both realms.
  void declare_value(const syntax::Name& name, const Symbol& symbol);
  void declare_field(const syntax::Name& name, const Symbol& symbol);
  void declare_fact(const syntax::Name& name, const Fact* fact = nullptr);

  void add_scope(const std::string& name, const Namespace& scope);
  void import(const Namespace& names) { merge(names, frames_.back().visible); }
  void reexport(const Namespace& names);
  void open();
  // Gives what the innermost scope exports.
  Namespace close();

  // Null if there is none.
  const Symbol* find_field(const syntax::Name& name) const;
  // These reject an unknown name.
  const TypeSymbol& type(const syntax::Name& name) const;
  const Symbol& value(const syntax::Name& name, Realm realm = Realm::Logic) const;
  const Symbol& field(const syntax::Name& name) const;
  const Namespace& scope(const syntax::Name& name) const;
  const Fact* fact(const syntax::Name& name) const;

  const std::vector<const Symbol*>& equalities() const { return frames_.back().visible.equalities; }

 private:
  struct Frame {
    Namespace visible;
    Namespace exported;
    std::map<std::tuple<std::string, Realm, std::string>, Range> declared;  // By sort of name, realm and name.
  };

  template <typename Meaning>
  void declare(Meanings<Meaning> Namespace::*table, const std::string& name, const Meaning& meaning);
  template <typename Meaning>
  const Meaning* find(Meanings<Meaning> Namespace::*table, const syntax::Name& name) const;
  // The scope that the name's qualifiers lead to.
  const Namespace& home(const syntax::Name& name) const;
  void claim(const char* sort, const syntax::Name& name, Realm realm = Realm::Logic);
  void merge(const Namespace& from, Namespace& into);
  void merge_scope(const std::string& name, const Namespace& scope, Namespace& into);

  std::deque<Namespace>& storage_;
  Recorder* recorder_;
  std::vector<Frame> frames_{1};
};

}  // namespace whyrel::frontend::theory
