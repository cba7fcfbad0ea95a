#include "cli/system/terminal.hpp"

#ifdef BIGMUL_HAS_LIBEDIT
#include <histedit.h>
#include <langinfo.h>
#include <sys/ioctl.h>
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cwchar>
#include <new>
#include <optional>
#include <utility>

#include "cli/system/failure.hpp"
#include "cli/system/os.hpp"

namespace bigmul::cli {
namespace {

// After a read that gave nothing: `cause` is its errno, or 0 at the end of the input.
Terminal::Typed no_line(int cause) {
  std::fputs("\n", stderr);
  errno = cause;
  if (cause != 0 && cause != EINTR) throw_errno("cannot read standard input");
  return {cause == EINTR ? Terminal::Event::interrupt : Terminal::Event::end};
}

}  // namespace

#ifdef BIGMUL_HAS_LIBEDIT

class Terminal::Editor {
 public:
  // In any other encoding libedit would drop the exponent from 2², and say nothing.
  static std::unique_ptr<Editor> make(Complete complete) {
    if (!os::is_terminal(os::kStandardError)) return nullptr;
    for (const char* const locale : {"", "C.UTF-8", "en_US.UTF-8"}) {
      // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing has started a thread yet
      if (std::setlocale(LC_CTYPE, locale) && nl_langinfo(CODESET) == std::string_view("UTF-8")) {
        return std::make_unique<Editor>(std::move(complete));
      }
    }
    return nullptr;
  }

  explicit Editor(Complete complete) : complete_(std::move(complete)) {
    constexpr int kLinesKept = 1000;
    if (!history_ || !editor_) throw std::bad_alloc();
    HistEvent event{};
    history(history_.get(), &event, H_SETSIZE, kLinesKept);
    history(history_.get(), &event, H_SETUNIQUE, 1);
    EditLine* const editor = editor_.get();
    el_set(editor, EL_CLIENTDATA, this);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_SIGNAL, 1);
    el_set(editor, EL_HIST, history, history_.get());
    el_set(
        editor, EL_PROMPT, +[](EditLine* e) { return of(e).prompt_; });
    const el_rfunc_t read_key = [](EditLine* e, wchar_t* key) { return of(e).read_key(*key); };
    el_set(editor, EL_GETCFN, read_key);
    el_set(
        editor, EL_ADDFN, "complete", "Complete a name",
        +[](EditLine* e, int /*key*/) noexcept { return of(e).complete(); });
    el_set(editor, EL_BIND, "^I", "complete", nullptr);
    el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
    el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
    el_set(editor, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
    el_source(editor, nullptr);
  }

  Typed read_line(const char* prompt) {
    prompt_ = prompt;
    typed_ahead_ = true;
    failure_.reset();
    int size = 0;
    const char* const text = el_gets(editor_.get(), &size);
    if (failure_ || text == nullptr || size <= 0) return no_line(failure_.value_or(0));
    std::string line = text;
    if (line.ends_with('\n')) line.pop_back();
    HistEvent event{};
    if (!line.empty()) history(history_.get(), &event, H_ENTER, line.c_str());
    return {Event::line, std::move(line)};
  }

 private:
  static Editor& of(EditLine* editor) {
    void* self = nullptr;
    el_get(editor, EL_CLIENTDATA, &self);
    return *static_cast<Editor*>(self);
  }

  // libedit's own reader would miss an interrupt that came between two keys.
  int read_key(wchar_t& key) {
    std::mbstate_t state{};
    for (char byte = 0; !failure_;) {
      int waiting = 0;
      if (ioctl(os::kStandardInput, FIONREAD, &waiting) != 0 || waiting == 0) typed_ahead_ = false;
      const std::optional<std::size_t> count = os::read_typed({&byte, 1});
      if (count != 1U) {
        failure_ = count ? 0 : errno;
        break;
      }
      // A Ctrl-D that was typed before the prompt was shown has become a zero byte.
      if (byte == '\0' && typed_ahead_) byte = '\x04';
      constexpr auto kMalformed = static_cast<std::size_t>(-1);
      constexpr auto kIncomplete = static_cast<std::size_t>(-2);
      // NOLINTNEXTLINE(concurrency-mt-unsafe): it is given a state of its own
      const std::size_t used = std::mbrtowc(&key, &byte, 1, &state);
      if (used == kMalformed) key = L'\ufffd';
      if (used != kIncomplete) return 1;
    }
    return -1;
  }

  unsigned char complete() {
    const LineInfo* const line = el_line(editor_.get());
    std::string_view start(line->buffer, line->cursor);
    start.remove_prefix(1 + start.find_last_not_of(
                                "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"));
    const std::vector<std::string> names =
        start.empty() ? std::vector<std::string>() : complete_(start);
    // A tab in pasted text still parts what stands on either side.
    if (names.empty()) return insert(" ");
    const std::string_view first = names.front();
    const std::string_view common(first.begin(), std::ranges::mismatch(first, names.back()).in1);
    if (common.size() > start.size()) return insert(std::string(common.substr(start.size())));
    if (names.size() == 1) return CC_NORM;
    std::string list;
    for (const std::string& name : names) list.append(list.empty() ? "" : "  ").append(name);
    std::fprintf(stderr, "\n%s\n", list.c_str());
    return CC_REDISPLAY;
  }

  unsigned char insert(const std::string& text) {
    return el_insertstr(editor_.get(), text.c_str()) == 0 ? CC_REFRESH : CC_ERROR;
  }

  Complete complete_;
  std::unique_ptr<History, void (*)(History*)> history_{history_init(), history_end};
  std::unique_ptr<EditLine, void (*)(EditLine*)> editor_{el_init("bigmul", stdin, stderr, stderr),
                                                         el_end};
  const char* prompt_ = "";
  bool typed_ahead_ = false;    // no key of this line has had to be waited for
  std::optional<int> failure_;  // as no_line takes it
};

#else

class Terminal::Editor {
 public:
  static std::unique_ptr<Editor> make(const Complete& /*complete*/) { return nullptr; }
  Typed read_line(const char* /*prompt*/) { return {Event::end}; }
};

#endif

Terminal::Terminal(Complete complete) : editor_(Editor::make(std::move(complete))) {
  os::catch_interrupts(true);
}

Terminal::~Terminal() { os::catch_interrupts(false); }

Terminal::Typed Terminal::read_line(const char* prompt) {
  os::take_interrupt();  // one that came too late for what it was meant to stop
  return editor_ ? editor_->read_line(prompt) : read_unedited(prompt);
}

Terminal::Typed Terminal::read_unedited(const char* prompt) {
  std::fputs(prompt, stderr);
  std::array<char, 4096> room{};
  while (unread_.find('\n') == std::string::npos) {
    const std::optional<std::size_t> count = os::read_typed(room);
    if (count == 0U && !unread_.empty()) {
      unread_ += '\n';
    } else if (count.value_or(0) == 0) {
      unread_.clear();
      return no_line(count ? 0 : errno);
    } else {
      unread_.append(room.data(), *count);
    }
  }
  std::string line = unread_.substr(0, unread_.find('\n'));
  unread_.erase(0, line.size() + 1);
  return {Event::line, std::move(line)};
}

}  // namespace bigmul::cli
