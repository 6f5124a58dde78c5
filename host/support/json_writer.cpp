#include "host/support/json_writer.h"

#include "compiler/diagnostics/render.h"
#include "runtime/json/json_cadence.h"
#include "runtime/text/unicode.h"

namespace cvm {

// Paths and arguments may hold any bytes, but JSON must be UTF-8.
Json::Json(std::string_view text) {
  if (isValidUtf8(text)) {
    appendJsonString(text_, text);
  } else {
    appendJsonString(text_, printable(text));
  }
}

Json Json::verbatim(std::string json) {
  Json value;
  value.text_ = std::move(json);
  return value;
}

void Json::extend(std::string_view item, std::string_view rest) {
  const char closing = text_.back();
  text_.pop_back();
  const bool isFirst = text_.size() == 1;
  text_.append(isFirst ? "" : ",").append(item).append(rest).push_back(closing);
}

JsonObject::JsonObject(std::initializer_list<std::pair<std::string_view, Json>> members) {
  text_ = "{}";
  for (const auto& [name, value] : members) add(name, value);
}

JsonObject& JsonObject::add(std::string_view name, const Json& value) {
  extend(Json(name).text() + ':', value.text());
  return *this;
}

}  // namespace cvm
