// The one writer of the JSON in reports. A value is built from the inside out, and is well formed at each
// step:
//
//   JsonObject{{"name", test.name}, {"seconds", Json::number("0.25")}, {"logs", Json::array(lines)}}
//
// It holds text and not a tree. Reports embed JSON-Cadence that is text already and may be of any depth,
// where nlohmann-json would parse it again and then recurse once for each level to write it.
#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace cvm {

// NOLINTBEGIN(google-explicit-constructor): the conversions are what lets an object read as a table.
class Json {
 public:
  Json(std::nullptr_t) : text_("null") {}
  template <std::same_as<bool> Bool>
  Json(Bool truth) : text_(truth ? "true" : "false") {}
  template <std::integral Integer>
  requires(!std::same_as<Integer, bool>) Json(Integer number) : text_(std::to_string(number)) {}
  /// Any bytes will do: what is not UTF-8 is spelled out.
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  template <class T>
  Json(const std::optional<T>& value) : Json(value ? Json(*value) : Json(nullptr)) {}

  /// Text that is JSON already, such as an exported value.
  static Json verbatim(std::string json);
  /// Decimal digits, for a caller that chooses how many there are.
  static Json number(std::string digits) { return verbatim(std::move(digits)); }

  /// What `write` gives for each item.
  template <class Items, class Write = std::identity>
  static Json array(const Items& items, Write write = {}) {
    Json list = verbatim("[]");
    for (const auto& item : items) list.extend(Json(std::invoke(write, item)).text_);
    return list;
  }

  const std::string& text() const& { return text_; }
  std::string text() && { return std::move(text_); }

 protected:
  Json() = default;
  /// Adds an element or a member before the closing bracket.
  void extend(std::string_view item, std::string_view rest = {});

  std::string text_;
};
// NOLINTEND(google-explicit-constructor)

/// Its members keep their order.
class JsonObject : public Json {
 public:
  JsonObject(std::initializer_list<std::pair<std::string_view, Json>> members = {});

  JsonObject& add(std::string_view name, const Json& value);
};

}  // namespace cvm
