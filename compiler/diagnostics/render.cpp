// Lays out a diagnostic. All text that came from a user passes through `printable`, and marks are placed
// by the width of what is printed, so they line up under tabs, escapes and wide characters.
#include "compiler/diagnostics/render.h"

#include <utf8proc.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "runtime/text/hex.h"
#include "runtime/text/unicode.h"

namespace cvm {
namespace {

constexpr std::string_view kTab = "    ";
constexpr std::string_view kBold = "\x1b[1m";
constexpr std::string_view kRed = "\x1b[1;31m";
constexpr std::string_view kYellow = "\x1b[1;33m";
constexpr std::string_view kBlue = "\x1b[1;34m";
constexpr std::string_view kReset = "\x1b[0m";

bool disturbsTerminal(CodePoint c) {
  const bool isControl = c < 0x20 || (c >= 0x7F && c < 0xA0);
  const bool changesLayout = (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
  return isControl || changesLayout;
}

/// The terminal columns taken by text that is already printable.
size_t displayWidth(std::string_view text) {
  size_t width = 0;
  for (size_t at = 0; at < text.size();)
    width += static_cast<size_t>(utf8proc_charwidth(readCodePoint(text, at)));
  return width;
}

/// A place to underline: the diagnostic's own, or a label's.
struct Mark {
  const Excerpt* place;
  std::string_view message;
  bool isPrimary;
};

class Renderer {
 public:
  Renderer(const Diagnostic& diagnostic, Colour colour) : diagnostic_(diagnostic), colour_(colour) {}

  std::string run() && {
    const std::vector<Mark> marks = orderedMarks();
    for (const Mark& mark : marks) {
      gutter_ = std::max(gutter_, std::to_string(mark.place->position.line).size());
    }
    writeHeadline();
    if (!diagnostic_.place.path.empty()) writeLocation("--> ", diagnostic_.place);
    const Excerpt* previous = nullptr;
    for (const Mark& mark : marks) {
      writeMark(mark, previous);
      previous = mark.place;
    }
    for (const std::string& help : diagnostic_.help) writeHelp(help);
    return std::move(out_);
  }

 private:
  /// The marks in the diagnostic's own file from top to bottom, then those in other files.
  std::vector<Mark> orderedMarks() const {
    std::vector<Mark> marks{{&diagnostic_.place, {}, true}};
    for (const Label& label : diagnostic_.labels) marks.push_back({&label.place, label.message, false});
    std::erase_if(marks, [](const Mark& mark) { return mark.place->position.line == 0; });
    const auto order = [&](const Mark& mark) {
      return mark.place->path == diagnostic_.place.path ? mark.place->position.line : UINT32_MAX;
    };
    std::stable_sort(marks.begin(), marks.end(),
                     [&](const Mark& a, const Mark& b) { return order(a) < order(b); });
    return marks;
  }

  std::string_view severityStyle() const { return diagnostic_.severity == Severity::Error ? kRed : kYellow; }

  void write(std::string_view style, std::string_view text) {
    if (colour_ == Colour::On) out_ += style;
    out_ += text;
    if (colour_ == Colour::On) out_ += kReset;
  }

  void writeGutter(std::string_view number, std::string_view border) {
    out_.append(gutter_ - number.size(), ' ');
    write(kBlue, std::string(number).append(border));
  }

  void writeHeadline() {
    std::string title(severityName(diagnostic_.severity));
    if (!diagnostic_.code.empty()) title += "[" + printable(diagnostic_.code) + "]";
    write(severityStyle(), title);
    write(kBold, ": " + printable(diagnostic_.message));
    out_ += '\n';
  }

  void writeLocation(std::string_view arrow, const Excerpt& place) {
    writeGutter("", arrow);
    out_ += printable(place.path);
    if (place.position.line != 0) {
      out_ += ":" + std::to_string(place.position.line) + ":" + std::to_string(place.position.column);
    }
    out_ += '\n';
  }

  void writeMark(const Mark& mark, const Excerpt* previous) {
    const Excerpt& place = *mark.place;
    const bool opensFile = place.path != (previous != nullptr ? *previous : diagnostic_.place).path;
    if (opensFile) writeLocation("::: ", place);
    if (opensFile || previous == nullptr) {
      writeGutter("", " |");
      out_ += '\n';
    } else if (place.position.line > previous->position.line + 1) {
      write(kBlue, "...");
      out_ += '\n';
    }
    const bool isShown = !opensFile && previous != nullptr &&
                         previous->position.line == place.position.line && lineOf(*previous) == lineOf(place);
    if (!isShown) {
      writeGutter(std::to_string(place.position.line), " | ");
      out_ += lineOf(place) + "\n";
    }
    writeUnderline(mark);
  }

  static std::string lineOf(const Excerpt& place) {
    return printable(place.before + place.marked + place.after);
  }

  void writeUnderline(const Mark& mark) {
    writeGutter("", " | ");
    out_.append(displayWidth(printable(mark.place->before)), ' ');
    const size_t width = std::max<size_t>(1, displayWidth(printable(mark.place->marked)));
    std::string underline(width, mark.isPrimary ? '^' : '-');
    if (!mark.message.empty()) underline += " " + printable(mark.message);
    write(mark.isPrimary ? severityStyle() : kBlue, underline);
    out_ += '\n';
  }

  void writeHelp(std::string_view help) {
    writeGutter("", " = ");
    write(kBold, "help");
    out_ += ": " + printable(help) + "\n";
  }

  const Diagnostic& diagnostic_;
  Colour colour_;
  size_t gutter_ = 1;
  std::string out_;
};

}  // namespace

std::string printable(std::string_view text) {
  std::string out;
  for (size_t at = 0, end = 0; at < text.size(); at = end) {
    const CodePoint next = readCodePoint(text, end);
    if (next == kMalformedCodePoint) {
      out += "\\x" + hexText(static_cast<unsigned char>(text[at]));
    } else if (next == '\t') {
      out += kTab;
    } else if (next == '\n') {
      out += "\\n";
    } else if (disturbsTerminal(next)) {
      out += "\\u{" + hexText(static_cast<uint32_t>(next)) + "}";
    } else {
      out += text.substr(at, end - at);
    }
  }
  return out;
}

std::string render(const Diagnostic& diagnostic, Colour colour) { return Renderer(diagnostic, colour).run(); }

}  // namespace cvm
