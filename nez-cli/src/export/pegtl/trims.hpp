// A symbol or a word holds no leading layout. Where its start depends on the input, a trim stands
// around its rule, and each way to begin is a lead. The first lead that consumes is the start.
namespace nez {

inline thread_local const char* first_lead = nullptr;
inline thread_local const char* trimmed_start = nullptr;

template <typename Rule>
struct lead : guard<lead<Rule>, Rule> {
  static bool accept(table&, std::size_t, std::string_view text) {
    if (!first_lead && !text.empty()) first_lead = text.data();
    return true;
  }
};

// A shared start is also a lead for the trim around this one.
template <typename Rule, bool Shared = false>
struct trim {
  using rule_t = trim;
  using subs_t = tao::pegtl::type_list<Rule>;

  template <tao::pegtl::apply_mode A, tao::pegtl::rewind_mode M, template <typename...> class Action,
            template <typename...> class Control, typename Input, typename... States>
  static bool match(Input& in, States&&... states) {
    const char* const outer = first_lead;
    first_lead = nullptr;
    const bool matched = Control<Rule>::template match<A, M, Action, Control>(in, states...);
    trimmed_start = first_lead ? first_lead : in.current();
    if (outer || !matched || !Shared) first_lead = outer;
    return matched;
  }
};

// Matches a trim, and asks the guard `Test` about the text from that trim's start.
template <typename Test, typename Trim>
struct trimmed : guard<trimmed<Test, Trim>, Trim> {
  static bool accept(table& symbols, std::size_t before, std::string_view text) {
    return Test::accept(symbols, before, text.substr(std::size_t(trimmed_start - text.data())));
  }
};

}  // namespace nez
