// A Gappa script in the making: definitions, hypotheses, goals and hints.
//
// Gappa bounds a term by intervals, and so misses cancellation unless it is given another form of
// the term. Every term here gets the same hint: itself multiplied out, as a polynomial in the
// inputs and the rounding errors. No hint is written by hand, and none is trusted, since Gappa
// warns unless the two sides are identical.
#pragma once

#include <ostream>
#include <set>

#include "proof/gappa/term.hpp"

namespace bigmul::proof {

class Script {
 public:
  // Any multiple of 2^twos in [low, high].
  Term integer(const mpq_class& low, const mpq_class& high, unsigned twos = 0) {
    const std::string name = new_name("x");
    define(name, "fixed<" + std::to_string(twos) + ", ne>(" + name + "_)");
    assume(name, low, high);
    return Term::atom(name);
  }

  // It is given, of three inputs, that sum + x y is at most `limit` in size.
  void assume_bounded_sum(const Term& sum, const Term& x, const Term& y, const mpq_class& limit) {
    const std::string name = new_name("s");
    define(name, (sum + x * y).text);
    assume(name, -limit, limit);
    differences_[(x * y).expansion.begin()->first] = (Term::atom(name) - sum).expansion;
  }

  void assume_multiple(const Term& x, unsigned twos) {
    hypotheses_.insert(is_multiple(named(x).text, twos));
  }

  // The nearest double.
  Term rounded(const Term& exact) {
    if (const auto known = roundings_.find(exact.text); known != roundings_.end()) {
      return known->second;
    }
    const Term before = named(exact);
    const std::string name = new_name("r");
    define(name, "float<ieee_64, ne>(" + before.text + ")");
    const Term error = Term::atom("(" + name + " - " + before.text + ")");
    return roundings_[exact.text] = {name, (before + error).expansion};
  }

  void claim_between(const Term& x, const mpq_class& low, const mpq_class& high) {
    goals_.insert(in_range(named(x).text, low, high));
  }
  void claim_equal(const Term& x, const Term& y) { claim_between(x - y, 0, 0); }
  void claim_multiple(const Term& x, unsigned twos) { goals_.insert(is_multiple(x.text, twos)); }

  friend std::ostream& operator<<(std::ostream& out, const Script& script) {
    return out << "#@ -Eprecision=256\n#@ -Eno-auto-dichotomy\n"
               << script.definitions_ << "{\n  " << conjunction(script.hypotheses_) << "\n  ->\n  "
               << conjunction(script.goals_) << "\n}\n"
               << script.hints_;
  }

 private:
  static std::string in_range(const std::string& x, const mpq_class& low, const mpq_class& high) {
    return x + " in [" + literal(low) + ", " + literal(high) + "]";
  }

  static std::string is_multiple(const std::string& x, unsigned twos) {
    return "@FIX(" + x + ", " + std::to_string(twos) + ")";
  }

  static std::string conjunction(const std::set<std::string>& facts) {
    std::string all;
    for (const std::string& fact : facts) all += (all.empty() ? "" : " /\\\n  ") + fact;
    return all;
  }

  std::string new_name(const char* prefix) { return prefix + std::to_string(++names_); }

  void define(const std::string& name, const std::string& text) {
    definitions_ += name + " = " + text + ";\n";
  }

  void assume(const std::string& x, const mpq_class& low, const mpq_class& high) {
    hypotheses_.insert(in_range(x, low, high));
  }

  // The same term under a name, and with its hint.
  Term named(const Term& x) {
    if (const auto known = named_.find(x.text); known != named_.end()) return known->second;
    Term result{x.text, {}};
    if (x.text.starts_with('(')) define(result.text = new_name("e"), x.text);
    for (const auto& [monomial, coefficient] : x.expansion) {
      const auto difference = differences_.find(monomial);
      const Polynomial form =
          difference != differences_.end() ? difference->second : Polynomial{{monomial, 1}};
      for (const auto& [atoms, sign] : form) add_to(result.expansion, atoms, sign * coefficient);
    }
    hints_ += result.text + " -> " + result.expanded_text() + ";\n";
    return named_[x.text] = result;
  }

  unsigned names_ = 0;
  std::string definitions_;
  std::set<std::string> hypotheses_;
  std::set<std::string> goals_;
  std::string hints_;
  std::map<std::string, Term> named_;           // by their text
  std::map<std::string, Term> roundings_;       // by the text of what is rounded
  std::map<Monomial, Polynomial> differences_;  // products, as differences of bounded sums
};

}  // namespace bigmul::proof
