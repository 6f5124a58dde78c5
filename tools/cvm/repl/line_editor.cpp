// The prompt and the echo go to standard error, as a shell's do, so that standard output holds only results.
#include "tools/cvm/repl/line_editor.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <clocale>
#include <cstdio>
#include <cstdlib>

#include "host/session/session.h"
#include "tools/cli/console.h"
#include "tools/cvm/repl/libedit.h"
#include "tools/cvm/repl/paste.h"

namespace cvm {
namespace {

constexpr int kHistoryLines = 1000;
constexpr size_t kDefaultColumns = 80;
constexpr const char* kIndent = "    ";

/// Empty if there is to be none.
std::string historyPath() {
  if (const char* chosen = std::getenv("CVM_HISTORY")) return chosen;
  const char* home = std::getenv("HOME");
  return home != nullptr ? std::string(home) + "/.cvm_history" : "";
}

/// Cadence is written in UTF-8, and in the C locale libedit would drop all but ASCII.
void chooseEncoding() {
  std::setlocale(LC_CTYPE, "");
  if (MB_CUR_MAX == 1) std::setlocale(LC_CTYPE, "C.UTF-8");
}

std::string commonPrefixOf(const std::vector<std::string>& sorted) {
  const std::string& first = sorted.front();
  return {first.begin(),
          std::mismatch(first.begin(), first.end(), sorted.back().begin(), sorted.back().end()).first};
}

std::string inColumns(const std::vector<std::string>& words) {
  winsize window{};
  const size_t columns =
      ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col != 0 ? window.ws_col : kDefaultColumns;
  size_t width = 0;
  for (const std::string& word : words) width = std::max(width, word.size() + 2);
  const size_t perRow = std::max<size_t>(columns / width, 1);
  std::string text;
  for (size_t index = 0; index < words.size(); ++index) {
    const bool endsRow = (index + 1) % perRow == 0 || index + 1 == words.size();
    text += words[index] + (endsRow ? "\n" : std::string(width - words[index].size(), ' '));
  }
  return text;
}

}  // namespace

class LineEditor::State {
 public:
  explicit State(Completer completer)
      : completer_(std::move(completer)),
        history_(library_.history_init(), library_.history_end),
        editor_(library_.el_init("cvm", stdin, stderr, stderr), library_.el_end) {
    if (history_ == nullptr || editor_ == nullptr) throw std::bad_alloc();
    askHistory(H_SETSIZE, kHistoryLines);
    askHistory(H_SETUNIQUE, 1);
    if (!historyPath_.empty()) askHistory(H_LOAD, historyPath_.c_str());
    set(EL_CLIENTDATA, this);
    set(EL_EDITOR, "emacs");
    set(EL_SIGNAL, 1);
    set(EL_HIST, library_.history, history_.get());
    set(
        EL_PROMPT, +[](EditLine* editor) { return of(editor).prompt_.data(); });
    set(
        EL_ADDFN, "cvm-complete", "Complete a name",
        +[](EditLine* editor, int /*key*/) { return of(editor).complete(); });
    set(
        EL_ADDFN, "cvm-paste", "Insert pasted text",
        +[](EditLine* editor, int /*key*/) { return of(editor).paste(); });
    bind(kPasteStartKey, "cvm-paste");
    bind("^I", "cvm-complete");
    bind("^R", "em-inc-search-prev");
    bind("^W", "ed-delete-prev-word");
    bind("\\e[3~", "ed-delete-next-char");
    library_.el_source(editor_.get(), nullptr);
  }

  Outcome read(std::string prompt, std::string& line) {
    prompt_ = std::move(prompt);
    catchInterrupt();
    int count = 0;
    const char* text = library_.el_gets(editor_.get(), &count);
    const bool wasInterrupted = releaseInterrupt();
    if (text == nullptr || wasInterrupted) {
      showMessage("\n");
      return wasInterrupted ? Outcome::Cancelled : Outcome::End;
    }
    line = text;
    if (line.ends_with('\n')) line.pop_back();
    remember(line);
    return Outcome::Line;
  }

 private:
  static State& of(EditLine* editor) {
    State* state = nullptr;
    Libedit::instance().el_get(editor, EL_CLIENTDATA, &state);
    return *state;
  }

  template <class... Arguments>
  void set(int option, Arguments... arguments) {
    library_.el_set(editor_.get(), option, arguments...);
  }

  void bind(const char* key, const char* command) { set(EL_BIND, key, command, nullptr); }

  template <class Argument>
  void askHistory(int operation, Argument argument) {
    HistEvent event{};
    library_.history(history_.get(), &event, operation, argument);
  }

  /// Saved at once, so that it survives a second Ctrl-C. A file that cannot be written is no reason to stop.
  void remember(const std::string& line) {
    if (line.find_first_not_of(" \t") == std::string::npos) return;
    askHistory(H_ENTER, line.c_str());
    if (!historyPath_.empty()) askHistory(H_SAVE, historyPath_.c_str());
  }

  unsigned char insert(const char* text) {
    return library_.el_insertstr(editor_.get(), text) == 0 ? CC_REFRESH : CC_ERROR;
  }

  /// A paste that ends its last line runs at once, as it would if it were typed.
  unsigned char paste() noexcept try {
    std::string text = readPaste();
    if (text.ends_with('\n')) {
      text.pop_back();
      library_.el_push(editor_.get(), "\n");
    }
    return text.empty() ? CC_NORM : insert(text.c_str());
  } catch (const std::exception&) {
    return CC_ERROR;
  }

  /// Adds what all the candidates share, or else lists them. Where no word has begun, Tab indents.
  unsigned char complete() noexcept try {
    const LineInfo& info = *library_.el_line(editor_.get());
    const std::string typed(info.buffer, info.cursor);
    if (typed.empty() || typed.ends_with(' ')) return insert(kIndent);
    const std::vector<std::string> words = completer_(typed);
    if (words.empty()) return CC_ERROR;
    const std::string addition = commonPrefixOf(words).substr(lastWordOf(typed).size());
    if (!addition.empty()) return insert(addition.c_str());
    if (words.size() == 1) return CC_NORM;
    showMessage("\n" + inColumns(words));
    return CC_REDISPLAY;
  } catch (const std::exception&) {
    return CC_ERROR;  // It must not unwind through C.
  }

  const Libedit& library_ = Libedit::instance();
  const PasteMarking pasteMarking_;
  Completer completer_;
  std::string prompt_;
  std::string historyPath_ = historyPath();
  std::unique_ptr<History, void (*)(History*)> history_;
  std::unique_ptr<EditLine, void (*)(EditLine*)> editor_;
};

LineEditor::LineEditor(Completer completer) {
  chooseEncoding();
  state_ = std::make_unique<State>(std::move(completer));
}

LineEditor::~LineEditor() = default;

LineEditor::Outcome LineEditor::read(std::string prompt, std::string& line) {
  return state_->read(std::move(prompt), line);
}

}  // namespace cvm
