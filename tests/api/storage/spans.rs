use nez::{Span, Spanned};

use super::{calls, parsed};

calls!(Placed, visitors);
calls!(Bare, no_spans, visitors, derive(serde::Serialize, serde::Deserialize));

#[test]
fn without_spans_trees_compare_by_content_and_are_built_by_hand() {
    use bare::ast::{Binary, BinaryOp, Expr, Name};
    let tree = |text| parsed(bare::rules::Expr, text).unwrap();
    let name = |text| Expr::from(Name { text });
    assert_eq!(tree("a+b"), tree(" a + (b)"));
    assert_eq!(tree("a+b"), Binary { left: name("a"), op: BinaryOp::Add, right: name("b") }.into());
    assert_ne!(Placed::parse("a+b"), Placed::parse("a + b"));
    assert_eq!(serde_json::to_string(&Bare::parse("a").unwrap()).unwrap(), r#"{"Name":{"text":"a"}}"#);
}

#[test]
fn structs_enums_boxes_and_untyped_nodes_are_spanned() {
    fn range(node: impl Spanned) -> std::ops::Range<usize> {
        node.span().range()
    }
    let text = " f(x) ";
    let expr = Placed::parse(text).unwrap();
    assert_eq!((range(&expr), range(Placed::parse_tree(text).unwrap().root())), (1..5, 1..5));
    let placed::ast::Expr::Call(call) = expr else { panic!() };
    assert_eq!((range(&call.callee), range(&call.arguments[0]), range(call)), (1..2, 3..4, 1..5));
}

#[test]
fn visitors_see_and_move_every_span() {
    use placed::visit::Visit;
    use placed::visit_mut::VisitMut;
    struct Spans(Vec<Span>);
    impl Visit<'_, '_> for Spans {
        fn visit_span(&mut self, span: &Span) {
            self.0.push(*span);
        }
    }
    impl VisitMut<'_> for Spans {
        fn visit_span_mut(&mut self, span: &mut Span) {
            *span = Span::new(span.start + 2, span.end + 2);
        }
    }
    let (mut tree, mut spans) = (Placed::parse("a+f(1)").unwrap(), Spans(Vec::new()));
    spans.visit_expr(&tree);
    assert_eq!(format!("{:?}", spans.0), "[0..1, 2..3, 4..5, 2..6, 0..6]");
    spans.visit_expr_mut(&mut tree);
    assert_eq!(tree, Placed::parse("  a+f(1)").unwrap());
}

#[test]
fn a_struct_named_span_keeps_its_method() {
    grammar!(Html = "S = { 'a' #Span }", visitors);
    struct Calls(String);
    impl<'i> html::visit::Visit<'_, 'i> for Calls {
        fn visit_span(&mut self, node: &html::ast::Span<'i>) {
            self.0 += node.text;
            html::visit::visit_span(self, node);
        }

        fn visit_span2(&mut self, span: &Span) {
            self.0 += &format!(" {span:?}");
        }
    }
    let mut calls = Calls(String::new());
    html::visit::Visit::visit_span(&mut calls, &Html::parse("a").unwrap());
    assert_eq!(calls.0, "a 0..1");
}
