// Symbols. Every parse needs a `nez::table` among its states.
namespace nez {

// An entry without a text hides the earlier ones of its kind.
struct entry {
  kind of;
  std::optional<std::string_view> text;
};

struct table : std::vector<entry> {
  // The latest symbol of a kind, or the latest that equals `text`.
  std::optional<std::string_view> find(kind of, std::optional<std::string_view> text = {}) const {
    for (auto it = rbegin(); it != rend(); ++it) {
      if (it->of == of && (!it->text || !text || it->text == text)) return it->text;
    }
    return {};
  }
};

// Matches `Rule`, then asks `Self::accept`. A failure restores the position and the symbols.
template <typename Self, typename Rule, kind... Hidden>
struct guard {
  using rule_t = Self;
  using subs_t = tao::pegtl::type_list<Rule>;

  template <tao::pegtl::apply_mode A, tao::pegtl::rewind_mode, template <typename...> class Action,
            template <typename...> class Control, typename Input, typename... States>
  static bool match(Input& in, States&&... states) {
    auto& symbols = std::get<table&>(std::tie(states...));
    const std::size_t before = symbols.size();
    const char* const start = in.current();
    auto marker = in.template mark<tao::pegtl::rewind_mode::required>();
    (symbols.push_back({Hidden, {}}), ...);
    if (Control<Rule>::template match<A, tao::pegtl::rewind_mode::active, Action, Control>(in, states...) &&
        Self::accept(symbols, before, std::string_view(start, std::size_t(in.current() - start)))) {
      return marker(true);
    }
    symbols.resize(before);
    return false;
  }
};

template <typename Rule>
struct attempt : guard<attempt<Rule>, Rule> {
  static bool accept(table&, std::size_t, std::string_view) { return true; }
};

// A match that is not empty.
template <typename Rule>
struct advance : guard<advance<Rule>, Rule> {
  static bool accept(table&, std::size_t, std::string_view text) { return !text.empty(); }
};

// Drops the symbols that `Rule` pushes; while it runs, the earlier ones of kind `Hidden` are hidden.
template <typename Rule, kind... Hidden>
struct block : guard<block<Rule, Hidden...>, Rule, Hidden...> {
  static bool accept(table& symbols, std::size_t before, std::string_view) {
    symbols.resize(before);
    return true;
  }
};

template <kind Kind, typename Rule>
struct symbol : guard<symbol<Kind, Rule>, Rule> {
  static bool accept(table& symbols, std::size_t, std::string_view text) {
    symbols.push_back({Kind, text});
    return true;
  }
};

template <kind Kind, typename Rule>
struct is : guard<is<Kind, Rule>, Rule> {
  static bool accept(table& symbols, std::size_t, std::string_view text) { return symbols.find(Kind) == text; }
};

template <kind Kind, typename Rule>
struct isa : guard<isa<Kind, Rule>, Rule> {
  static bool accept(table& symbols, std::size_t, std::string_view text) { return !!symbols.find(Kind, text); }
};

template <kind Kind>
struct exists : guard<exists<Kind>, success> {
  static bool accept(table& symbols, std::size_t, std::string_view) { return !!symbols.find(Kind); }
};

template <kind Kind, char... Text>
struct exists_text : guard<exists_text<Kind, Text...>, success> {
  static bool accept(table& symbols, std::size_t, std::string_view) {
    static constexpr char text[] = {Text..., 0};
    return !!symbols.find(Kind, std::string_view(text, sizeof...(Text)));
  }
};

// The latest symbol of a kind as a literal, or the empty text.
template <kind Kind>
struct latest {
  using rule_t = latest;
  using subs_t = tao::pegtl::empty_list;

  template <tao::pegtl::apply_mode, tao::pegtl::rewind_mode, template <typename...> class,
            template <typename...> class, typename Input, typename... States>
  static bool match(Input& in, States&&... states) {
    const auto text = std::get<table&>(std::tie(states...)).find(Kind).value_or("");
    if (in.size(text.size()) < text.size() || std::string_view(in.current(), text.size()) != text) return false;
    in.bump(text.size());
    return true;
  }
};

}  // namespace nez
