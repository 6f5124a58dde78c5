// Works out what can be drawn for the parameters of a test.
//
// Each type is followed twice in step. The checker's knows the labels of initialisers and the names of cases,
// and the machine's is the one that values are made with.
#pragma once

#include <deque>
#include <unordered_map>

#include "host/engine.h"
#include "host/testing/properties/sample.h"

namespace cvm {

class ShapeTable {
 public:
  /// The most that the simplest value of one type may be made of.
  static constexpr size_t kMostParts = 100'000;

  /// A parameter for which nothing can be drawn.
  struct Refusal {
    const ParameterNode* parameter;
    std::string reason;
  };

  /// `linked` is the type of the test in the engine's machine. Throws Refusal.
  ShapeTable(Engine& engine, const FunctionNode& test, const Type* linked);
  ShapeTable(const ShapeTable&) = delete;
  ShapeTable& operator=(const ShapeTable&) = delete;

  /// A call of the test.
  const ValueShape& call() const { return shapes_.front(); }

 private:
  ValueShape& add(ValueShape::Kind kind, const Type* type);
  const ValueShape* shapeOf(const Type* checked, const Type* linked);
  const ValueShape* integer(ValueShape::Kind kind, const Type* type, const mpz_class& highest);
  const ValueShape* number(const Type* type);
  const ValueShape* list(ValueShape::Kind kind, const Type* type, const ValueShape* element,
                         size_t shortest = 0, size_t longest = SIZE_MAX);
  const ValueShape* subtypesOf(const Type* type);
  const ValueShape* cases(const Type* checked, const Type* linked);
  const ValueShape* construction(const Type* checked, const Type* linked);
  void requireFiniteSizes() const;
  [[noreturn]] void refuse(const Type* type, std::string_view why = {}) const;

  Engine& engine_;
  const ParameterNode* parameter_ = nullptr;  // Of the test; the one that is being looked at.
  std::deque<ValueShape> shapes_;
  std::unordered_map<const Type*, const ValueShape*> structs_;  // They may contain themselves.
};

}  // namespace cvm
