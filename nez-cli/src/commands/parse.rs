//! `nez parse`

use std::io::{self, Write};
use std::path::PathBuf;

use nez_compiler::digest;
use nez_compiler::grammar::Grammar;
use nez_runtime::__private::Escaped;
use nez_runtime::{Error, LineIndex, Recovered, Span, Tree};

use crate::failure::Result;
use crate::input::{Input, Inputs, Loaded, ParseOptions, Reader, Unreadable};
use crate::output::escape::{Json, XmlValue};
use crate::output::{Console, Shown, tree};

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// The grammar's file
    grammar: PathBuf,
    #[command(flatten)]
    inputs: Inputs,
    /// How to print a tree
    #[arg(short, long, value_enum, default_value_t)]
    format: Format,
    /// Go on after errors if the grammar has a layout or <recover>, and print the tree of what did parse
    #[arg(long)]
    recover: bool,
    #[command(flatten)]
    options: ParseOptions,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// One line for each node, with children indented
    #[default]
    Tree,
    /// The printed form, one line for each input
    Sexp,
    /// Tags, labels, spans and errors, one line for each input
    Json,
    /// Tags, labels and spans, in one document for all inputs
    Xml,
    /// The tree's MD5, one line for each input
    Digest,
    /// Nothing: only check the inputs
    None,
}

pub(crate) fn run(arguments: &Arguments, console: &mut Console) -> Result {
    let loaded = Loaded::open(&arguments.grammar, arguments.options.decoding)?;
    let reader = Reader::new(&loaded, &arguments.options)?;
    reader.interpreter()?;
    let origins = arguments.inputs.origins();
    if arguments.format == Format::Xml {
        writeln!(console, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<trees>")?;
    }
    console.for_each(&origins, |console, origin| {
        if origins.len() > 1 && arguments.format == Format::Tree {
            writeln!(console, "==> {} <==", Shown(origin.name()))?;
        }
        let input = reader.try_read(origin)?;
        let parsed = input.as_ref().ok().map(|input| parse(arguments, &reader, &input.text)).transpose()?;
        let (tree, errors) = parsed.unwrap_or_default();
        // Line n of the output stays the result of input n.
        if tree.is_none() && origins.len() > 1 && matches!(arguments.format, Format::Sexp | Format::Digest) {
            writeln!(console)?;
        }
        let name = origin.name().to_string_lossy();
        match &input {
            Ok(input) => {
                print(console, arguments.format, &loaded.grammar, &name, tree.as_ref(), &errors)?;
                report(console, input, tree.as_ref(), &errors);
            }
            Err(why) => {
                if arguments.format == Format::Json {
                    unreadable_json(console, &loaded.grammar, &name, why)?;
                }
                console.fail(&why.failure(origin.name()));
            }
        }
        Ok(())
    })?;
    if arguments.format == Format::Xml {
        writeln!(console, "</trees>")?;
    }
    Ok(())
}

fn parse<'i>(arguments: &Arguments, reader: &Reader<'_>, text: &'i str) -> Result<(Option<Tree<'i>>, Vec<Error>)> {
    let (interpreter, rule, options) = (reader.interpreter()?, reader.rule, reader.options);
    let Recovered { tree, errors, .. } = match arguments.format {
        _ if arguments.recover => interpreter.recover(rule, text, options),
        Format::None => return Ok((None, Vec::from_iter(interpreter.validate(rule, text, options).err()))),
        _ => interpreter.parse_tree(rule, text, options).into(),
    };
    Ok((tree, errors))
}

fn print(
    out: &mut Console,
    format: Format,
    grammar: &Grammar,
    name: &str,
    tree: Option<&Tree<'_>>,
    errors: &[Error],
) -> io::Result<()> {
    match (format, tree) {
        (Format::Json, _) => json(out, grammar, name, tree, errors),
        (Format::None, _) | (_, None) => Ok(()),
        (Format::Tree, Some(tree)) => tree::outline(out, tree),
        (Format::Sexp, Some(tree)) => writeln!(out, "{}", Escaped(&tree.to_string())),
        (Format::Digest, Some(tree)) => writeln!(out, "{}", digest(tree)),
        (Format::Xml, Some(tree)) => {
            writeln!(out, "  <tree file={} consumed=\"{}\">", XmlValue(name), tree.consumed())?;
            tree::xml(out, tree, 2)?;
            writeln!(out, "  </tree>")
        }
    }
}

/// Opens an input's object, and writes all that comes before its errors.
fn open_json(out: &mut Console, grammar: &Grammar, name: &str, tree: Option<&Tree<'_>>) -> io::Result<()> {
    write!(out, "{{\"file\":{},", Json(name))?;
    match tree {
        Some(tree) => {
            write!(out, "\"consumed\":{},\"tree\":", tree.consumed())?;
            tree::json(out, tree.root())?;
        }
        None => write!(out, "\"tree\":null")?,
    }
    if grammar.builds_trivia() {
        write!(out, ",\"trivia\":")?;
        tree::trivia_json(out, tree)?;
    }
    Ok(())
}

fn json(out: &mut Console, grammar: &Grammar, name: &str, tree: Option<&Tree<'_>>, errors: &[Error]) -> io::Result<()> {
    open_json(out, grammar, name, tree)?;
    write!(out, ",\"errors\":[")?;
    for (index, error) in errors.iter().enumerate() {
        let (comma, message) = (if index == 0 { "" } else { "," }, error.message().to_string());
        write!(out, "{comma}{{\"message\":{},\"offset\":{}", Json(&message), error.offset())?;
        write!(out, ",\"line\":{},\"column\":{}", error.line(), error.column())?;
        if let Some(Span { start, end }) = error.skipped() {
            write!(out, ",\"skipped\":{{\"start\":{start},\"end\":{end}}}")?;
        }
        if let Some(text) = error.inserted() {
            write!(out, ",\"inserted\":{}", Json(text))?;
        }
        write!(out, "}}")?;
    }
    writeln!(out, "]}}")
}

/// The line for an input without a text. Its one error has a place only if a byte is at fault.
fn unreadable_json(out: &mut Console, grammar: &Grammar, name: &str, why: &Unreadable) -> io::Result<()> {
    let (message, place) = match why {
        Unreadable::Io(cause) => (format!("cannot read it: {cause}"), None),
        Unreadable::Malformed(bad) => (bad.reason.clone(), Some([bad.offset, bad.location.line, bad.location.column])),
    };
    let [offset, line, column] = [0, 1, 2].map(|at| place.map_or("null".into(), |place| place[at].to_string()));
    open_json(out, grammar, name, None)?;
    write!(out, ",\"errors\":[{{\"message\":{}", Json(&message))?;
    writeln!(out, ",\"offset\":{offset},\"line\":{line},\"column\":{column}}}]}}")
}

/// Tells of each error, and of text that was skipped or left over.
fn report(console: &mut Console, input: &Input<'_>, tree: Option<&Tree<'_>>, errors: &[Error]) {
    for error in errors {
        console.fail(&input.rejected(error));
    }
    if let Some(end) = tree.map(Tree::consumed).filter(|&end| end < input.text.len()) {
        let (name, place, len) = (Shown(input.name), LineIndex::new(&input.text).location(end), input.text.len());
        console.say(format_args!("{name}:{place}: note: the parse stopped here, after {end} of {len} bytes"));
    }
}
