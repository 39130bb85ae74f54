//! Runs a program by walking its typed tree.

use std::collections::HashMap;

use nez::Span;

use crate::mini::ast::{
    Binary, BinaryOp, Block, Call, Expr, Function, If, IfOtherwise, Item, Name, Number, Program, Statement,
};
use crate::value::{self, Value};

/// How many calls may be open at once.
const MAX_CALLS: usize = 100;

/// Why a statement did not reach its end.
enum Stop {
    Break(Span),
    Return(Value),
    Error(Span, String),
}

fn error(span: Span, message: impl Into<String>) -> Stop {
    Stop::Error(span, message.into())
}

struct Variable<'p> {
    name: &'p str,
    mutable: bool,
    value: Value,
}

/// The state of one call, or of the statements outside functions.
struct Frame<'p> {
    functions: &'p HashMap<&'p str, &'p Function<'p>>,
    variables: Vec<Variable<'p>>,
    calls: usize,
}

/// Runs the statements outside functions. An error has its place and its message.
pub(crate) fn run(program: &Program<'_>) -> Result<(), (Span, String)> {
    let (mut functions, mut statements) = (HashMap::new(), Vec::new());
    for item in &program.items {
        match item {
            Item::Function(function) => _ = functions.insert(function.name.text, &**function),
            Item::Statement(statement) => statements.push(statement),
        }
    }
    Frame { functions: &functions, variables: Vec::new(), calls: 0 }.body(statements).map(drop)
}

impl<'p> Frame<'p> {
    /// What these statements return.
    fn body(mut self, statements: impl IntoIterator<Item = &'p Statement<'p>>) -> Result<Value, (Span, String)> {
        match statements.into_iter().try_for_each(|it| self.execute(it)) {
            Ok(()) => Ok(Value::Nothing),
            Err(Stop::Return(value)) => Ok(value),
            Err(Stop::Break(span)) => Err((span, "`break` is outside a loop".into())),
            Err(Stop::Error(span, message)) => Err((span, message)),
        }
    }

    fn execute(&mut self, statement: &'p Statement<'p>) -> Result<(), Stop> {
        match statement {
            Statement::Let(it) => {
                let value = self.evaluate(&it.value)?;
                self.variables.push(Variable { name: it.name.text, mutable: it.mutable, value });
            }
            Statement::If(it) => self.branch(it)?,
            Statement::While(it) => {
                while self.holds(&it.test)? {
                    match self.block(&it.body) {
                        Err(Stop::Break(_)) => break,
                        other => other?,
                    }
                }
            }
            Statement::Return(it) => {
                let value = it.value.as_ref().map_or(Ok(Value::Nothing), |value| self.evaluate(value))?;
                return Err(Stop::Return(value));
            }
            Statement::Break(it) => return Err(Stop::Break(it.span)),
            Statement::Block(it) => self.block(it)?,
            Statement::Evaluate(it) => _ = self.evaluate(&it.expr)?,
        }
        Ok(())
    }

    fn block(&mut self, block: &'p Block<'p>) -> Result<(), Stop> {
        let outer = self.variables.len();
        let result = block.statements.iter().try_for_each(|it| self.execute(it));
        self.variables.truncate(outer);
        result
    }

    fn branch(&mut self, it: &'p If<'p>) -> Result<(), Stop> {
        match (self.holds(&it.test)?, &it.otherwise) {
            (true, _) => self.block(&it.then),
            (false, Some(IfOtherwise::If(next))) => self.branch(next),
            (false, Some(IfOtherwise::Block(block))) => self.block(block),
            (false, None) => Ok(()),
        }
    }

    fn holds(&mut self, test: &Expr<'_>) -> Result<bool, Stop> {
        match self.evaluate(test)? {
            Value::Bool(holds) => Ok(holds),
            other => Err(error(test.span(), format!("{other} is neither true nor false"))),
        }
    }

    fn evaluate(&mut self, expr: &Expr<'_>) -> Result<Value, Stop> {
        let fail = |message: &str| error(expr.span(), message);
        match expr {
            Expr::Binary(it) => self.binary(it),
            Expr::Unary(it) => {
                let operand = self.evaluate(&it.operand)?;
                value::unary(it.op, &operand).ok_or_else(|| fail(&format!("cannot compute {}{operand}", it.op)))
            }
            Expr::Call(it) => self.call(it),
            Expr::Index(it) => {
                let index = self.evaluate(&it.index)?;
                element(&mut self.evaluate(&it.array)?, &index, it.span).cloned()
            }
            Expr::Field(it) => match (self.evaluate(&it.owner)?, it.name.text) {
                (Value::Array(items), "len") => Ok(Value::Int(items.len() as i64)),
                (Value::Str(text), "len") => Ok(Value::Int(text.chars().count() as i64)),
                (owner, name) => Err(fail(&format!("{owner} has no field `{name}`"))),
            },
            Expr::Number(Number::Int(it)) => it.text.parse().map(Value::Int).map_err(|_| fail("too large a number")),
            Expr::Number(Number::Float(it)) => Ok(Value::Float(it.text.parse().expect("digits around a point"))),
            Expr::Str(it) => value::string(it.text).ok_or_else(|| fail("an escape is no character")),
            Expr::Bool(it) => Ok(Value::Bool(it.text == "true")),
            Expr::Name(name) => Ok(self.variable(name)?.value.clone()),
            Expr::Array(it) => self.each(&it.items).map(Value::Array),
        }
    }

    fn each(&mut self, exprs: &[Expr<'_>]) -> Result<Vec<Value>, Stop> {
        exprs.iter().map(|it| self.evaluate(it)).collect()
    }

    fn binary(&mut self, it: &Binary<'_>) -> Result<Value, Stop> {
        if it.op == BinaryOp::Assign {
            let value = self.evaluate(&it.right)?;
            *self.place(&it.left)? = value.clone();
            return Ok(value);
        }
        match (it.op, self.evaluate(&it.left)?) {
            (BinaryOp::Or, left @ Value::Bool(true)) | (BinaryOp::And, left @ Value::Bool(false)) => Ok(left),
            (op, left) => {
                let right = self.evaluate(&it.right)?;
                value::binary(op, &left, &right)
                    .ok_or_else(|| error(it.span, format!("cannot compute {left} {op} {right}")))
            }
        }
    }

    fn call(&mut self, call: &Call<'_>) -> Result<Value, Stop> {
        let Expr::Name(Name { text: name, .. }) = call.callee else { return Err(error(call.span, "not a function")) };
        let arguments = self.each(&call.arguments)?;
        let function = match self.functions.get(name) {
            Some(function) if function.parameters.len() == arguments.len() => function,
            None if name == "print" => {
                println!("{}", arguments.iter().map(Value::to_string).collect::<Vec<_>>().join(" "));
                return Ok(Value::Nothing);
            }
            _ => return Err(error(call.span, format!("no function `{name}` takes these arguments"))),
        };
        if self.calls == MAX_CALLS {
            return Err(error(call.span, "calls nest too deeply"));
        }
        let pairs = function.parameters.iter().zip(arguments);
        let variables = pairs.map(|(it, value)| Variable { name: it.name.text, mutable: it.mutable, value }).collect();
        let frame = Frame { functions: self.functions, variables, calls: self.calls + 1 };
        frame.body(&function.body.statements).map_err(|(span, message)| Stop::Error(span, message))
    }

    /// What an assignment to `target` changes.
    fn place(&mut self, target: &Expr<'_>) -> Result<&mut Value, Stop> {
        match target {
            Expr::Name(name) => match self.variable(name)? {
                Variable { mutable: true, value, .. } => Ok(value),
                _ => Err(error(name.span, format!("`{}` is not `mut`", name.text))),
            },
            Expr::Index(it) => {
                let index = self.evaluate(&it.index)?;
                element(self.place(&it.array)?, &index, it.span)
            }
            _ => Err(error(target.span(), "cannot assign to this")),
        }
    }

    fn variable(&mut self, name: &Name<'_>) -> Result<&mut Variable<'p>, Stop> {
        let found = self.variables.iter_mut().rfind(|it| it.name == name.text);
        found.ok_or_else(|| error(name.span, format!("`{}` has no value", name.text)))
    }
}

fn element<'v>(array: &'v mut Value, index: &Value, span: Span) -> Result<&'v mut Value, Stop> {
    let found = match (array, index) {
        (Value::Array(items), &Value::Int(index)) => usize::try_from(index).ok().and_then(|it| items.get_mut(it)),
        _ => None,
    };
    found.ok_or_else(|| error(span, format!("there is no element {index}")))
}
