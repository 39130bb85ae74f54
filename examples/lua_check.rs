//! Prints every syntax error of some Lua files, and every assignment to a global variable.
//!
//! `cargo run --example lua_check -- FILE…`

use std::collections::HashMap;
use std::process::ExitCode;

use lua::ast::{
    Assignment, Block, FunctionBody, FunctionDeclaration, GenericFor, Local, LocalFunction, Name, NumericFor, Repeat,
    Variable,
};
use lua::visit::{self, Visit};

nez::include_grammar!(mod lua = "grammars/lua.nez", visitors);

/// Finds the assigned names that no local variable stands for.
#[derive(Default)]
struct Globals<'ast, 'i> {
    /// The local variables in scope, innermost last.
    locals: Vec<&'i str>,
    /// How often each name is in `locals`.
    counts: HashMap<&'i str, usize>,
    assigned: Vec<&'ast Name<'i>>,
}

impl<'ast, 'i> Globals<'ast, 'i> {
    fn declare(&mut self, name: &'i str) {
        self.locals.push(name);
        *self.counts.entry(name).or_default() += 1;
    }

    fn assign(&mut self, name: &'ast Name<'i>) {
        let is_local = |name| self.counts.get(name).is_some_and(|&count| count > 0);
        // Under a local `_ENV`, a free name is a field of that table.
        if !is_local(name.text) && !is_local("_ENV") && name.text != "_ENV" {
            self.assigned.push(name);
        }
    }

    /// Runs `inside` in a new scope that starts with `names`.
    fn scope(&mut self, names: impl IntoIterator<Item = &'i str>, inside: impl FnOnce(&mut Self)) {
        let outer = self.locals.len();
        names.into_iter().for_each(|name| self.declare(name));
        inside(self);
        for name in self.locals.drain(outer..) {
            self.counts.entry(name).and_modify(|count| *count -= 1);
        }
    }
}

impl<'ast, 'i> Visit<'ast, 'i> for Globals<'ast, 'i> {
    fn visit_assignment(&mut self, node: &'ast Assignment<'i>) {
        for target in &node.targets {
            if let Variable::Name(name) = target {
                self.assign(name);
            }
        }
        visit::visit_assignment(self, node);
    }

    fn visit_function_declaration(&mut self, node: &'ast FunctionDeclaration<'i>) {
        if node.fields.is_empty() && node.method.is_none() {
            self.assign(&node.name);
        }
        self.scope(node.method.as_ref().map(|_| "self"), |this| this.visit_function_body(&node.body));
    }

    fn visit_local(&mut self, node: &'ast Local<'i>) {
        // The values do not see the new variables.
        visit::visit_local(self, node);
        node.bindings.iter().for_each(|binding| self.declare(binding.name.text));
    }

    fn visit_local_function(&mut self, node: &'ast LocalFunction<'i>) {
        self.declare(node.name.text);
        self.visit_function_body(&node.body);
    }

    fn visit_function_body(&mut self, node: &'ast FunctionBody<'i>) {
        self.scope(node.parameters.iter().map(|name| name.text), |this| this.visit_block(&node.block));
    }

    fn visit_block(&mut self, node: &'ast Block<'i>) {
        self.scope([], |this| visit::visit_block(this, node));
    }

    fn visit_repeat(&mut self, node: &'ast Repeat<'i>) {
        self.scope([], |this| {
            visit::visit_block(this, &node.block);
            this.visit_expression(&node.condition);
        });
    }

    fn visit_numeric_for(&mut self, node: &'ast NumericFor<'i>) {
        [&node.start, &node.limit].into_iter().chain(&node.step).for_each(|value| self.visit_expression(value));
        self.scope([node.variable.text], |this| this.visit_block(&node.block));
    }

    fn visit_generic_for(&mut self, node: &'ast GenericFor<'i>) {
        node.values.iter().for_each(|value| self.visit_expression(value));
        self.scope(node.variables.iter().map(|name| name.text), |this| this.visit_block(&node.block));
    }
}

/// Prints the findings of one file, and says whether its syntax is right.
fn check(path: &str, text: &str) -> bool {
    let parsed = lua::parse_recovering(text);
    for error in &parsed.errors {
        eprintln!("{}", error.report(path, text));
    }
    let mut globals = Globals::default();
    if let Some(chunk) = &parsed.tree {
        globals.visit_block(chunk);
    }
    let lines = nez::LineIndex::new(text);
    for name in globals.assigned {
        println!("{path}:{}: assigns the global `{}`", lines.location(name.span.range().start), name.text);
    }
    parsed.errors.is_empty()
}

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(std::path::PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: lua_check FILE…");
        return ExitCode::from(2);
    }
    let status = paths.iter().map(|path| match std::fs::read(path) {
        // Lua allows any bytes in strings and comments.
        Ok(bytes) => u8::from(!check(&path.display().to_string(), &String::from_utf8_lossy(&bytes))),
        Err(error) => {
            eprintln!("{}: {error}", path.display());
            2
        }
    });
    ExitCode::from(status.max().unwrap_or(0))
}
