namespace nez {

// Whether `Words` matches the text of `Rule` must be as `Wanted`.
template <bool Wanted, typename Rule, typename Words>
struct spelled : guard<spelled<Wanted, Rule, Words>, Rule> {
  static bool accept(table&, std::size_t, std::string_view text) {
    tao::pegtl::memory_input<tao::pegtl::tracking_mode::lazy> in(text.data(), text.size(), "");
    return tao::pegtl::parse<Words>(in) == Wanted;
  }
};

template <typename Rule, typename Words>
using one_of = spelled<true, Rule, Words>;

template <typename Rule, typename Words>
using none_of = spelled<false, Rule, Words>;

}  // namespace nez
