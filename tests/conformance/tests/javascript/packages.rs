//! Real packages, plain and minified.

use std::collections::BTreeMap;

use oxc_ast::AstKind;
use oxc_ast_visit::Visit;
use oxc_span::SourceType;

use crate::{is_module, parse};

/// How many nodes there are of each sort.
#[derive(Debug, Default, PartialEq)]
struct Census(BTreeMap<&'static str, usize>);

impl Census {
    fn add(&mut self, sort: &'static str) {
        *self.0.entry(sort).or_default() += 1;
    }

    fn of_ours(tree: &nez::Tree<'_>) -> Self {
        let mut census = Self::default();
        for node in tree.walk() {
            census.add(match node.tag() {
                "Function" | "FunctionDeclaration" | "Method" | "ClassMethod" => "functions",
                "Arrow" => "arrows",
                "Class" | "ClassDeclaration" => "classes",
                "Call" => "calls",
                "New" => "constructions",
                "Binary" => "binary expressions",
                "Logical" => "logical expressions",
                "Conditional" => "conditional expressions",
                "OptionalChain" => "optional chains",
                "RegExp" => "regular expressions",
                "Template" => "templates",
                "Declarator" | "LoopVariable" => "declarators",
                _ => continue,
            });
        }
        census
    }
}

impl Visit<'_> for Census {
    fn enter_node(&mut self, node: AstKind<'_>) {
        self.add(match node {
            AstKind::Function(_) => "functions",
            AstKind::ArrowFunctionExpression(_) => "arrows",
            AstKind::Class(_) => "classes",
            AstKind::CallExpression(_) => "calls",
            AstKind::NewExpression(_) => "constructions",
            AstKind::BinaryExpression(_) | AstKind::PrivateInExpression(_) => "binary expressions",
            AstKind::LogicalExpression(_) => "logical expressions",
            AstKind::ConditionalExpression(_) => "conditional expressions",
            AstKind::ChainExpression(_) => "optional chains",
            AstKind::RegExpLiteral(_) => "regular expressions",
            AstKind::TemplateLiteral(_) => "templates",
            AstKind::VariableDeclarator(_) => "declarators",
            _ => return,
        });
    }
}

#[test]
fn each_file_has_as_many_functions_calls_and_operations_as_oxc_finds() {
    for path in conformance::javascript_files() {
        let text = conformance::read(&path);
        let ours = Census::of_ours(&parse(&path, &text).unwrap_or_else(|error| panic!("{}:{error}", path.display())));

        let (arena, mut theirs) = (oxc_allocator::Allocator::default(), Census::default());
        let goal = if is_module(&path) { SourceType::mjs() } else { SourceType::cjs() };
        let parsed = oxc_parser::Parser::new(&arena, &text, goal).parse();
        assert!(parsed.diagnostics.is_empty(), "{}", path.display());
        theirs.visit_program(&parsed.program);

        assert_eq!(ours, theirs, "{}", path.display());
        assert!(["functions", "calls", "binary expressions"].iter().all(|sort| ours.0[sort] > 100));
    }
}
