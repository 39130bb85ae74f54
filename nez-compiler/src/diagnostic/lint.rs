//! The names of the lints. They are public: users write them in `allow(…)` and `deny(…)`.

macro_rules! lints {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// A check whose findings are warnings.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Lint {
            $($(#[$doc])* $variant,)*
        }

        impl Lint {
            /// Every lint.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name that users write.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

lints! {
    /// An earlier alternative matches the start of whatever a later one would.
    PrefixCapture = "prefix_capture",
    /// An alternative follows one that cannot fail, or a table has an operator twice.
    UnreachableAlternative = "unreachable_alternative",
    /// A loop eats what must follow it.
    GreedyLoop = "greedy_loop",
    /// A loop's body can match nothing.
    EmptyLoop = "empty_loop",
    /// A range ends before it starts.
    ReversedRange = "reversed_range",
    /// An escape means something else in Rust or in regular expressions.
    ForeignEscape = "foreign_escape",
    /// A sign in double quotes has no token rule, though its fellows do.
    MissingTokenRule = "missing_token_rule",
    /// No entry point reaches a rule.
    UnusedRule = "unused_rule",
    /// A symbol is read but never pushed.
    UndefinedSymbol = "undefined_symbol",
    /// A flag is tested but never set.
    UnsetFlag = "unset_flag",
    /// A tag stands outside any node.
    StrayTag = "stray_tag",
    /// Labels repeat together, and so lose their pairing.
    UnpairedLabels = "unpaired_labels",
    /// Every way through a rule leads back to it.
    EndlessRule = "endless_rule",
    /// Which node a fold takes depends on the input.
    UncertainOperand = "uncertain_operand",
    /// A right operand of left recursion takes the later operators.
    RightLeaning = "right_leaning",
    /// A rule starts with a bare terminal where layout can stand.
    UnmarkedToken = "unmarked_token",
    /// A helper of a token skips layout inside that token.
    LayoutInToken = "layout_in_token",
    /// A text in double quotes must end a word, but its token goes on.
    KeywordInToken = "keyword_in_token",
    /// The word rule lacks a case of a caseless keyword.
    KeywordCase = "keyword_case",
    /// An imported `layout` or `word` rule does not apply to the importing file.
    ImportedLayout = "imported_layout",
    /// A shorter operator of a table can take the start of a longer one.
    SplitOperator = "split_operator",
    /// A ladder of rules builds one tag, and so gets a struct for each rung.
    OperatorLadder = "operator_ladder",
    /// A `<recover>` can never act.
    IdleRecover = "idle_recover",
    /// An example fails, names no rule, or has another tree.
    FailingExample = "failing_example",
}
