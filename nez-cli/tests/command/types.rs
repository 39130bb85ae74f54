use crate::folder::{Folder, SUM};

#[test]
fn prints_the_examples_of_the_cpeg_paper() {
    let grammar = "
        ProdM = { Val ('*' Val)* #Mul }
        Prod  = { Val '*' Prod #Mul } / Val
        ProdL = Val {$ '*' Val #Mul }*
        Val   = { [0-9] #Int }";
    let expected =
        "ProdM = Mul[Val, Val*]\nProd = Mul[Val, Prod] | Val\nProdL = Mul[ProdL, Val] | Val\nVal = Int[Empty]\n";
    assert_eq!(Folder::new(grammar).run("types g.nez").ok(), expected);
}

#[test]
fn prints_rust_types() {
    let out = Folder::new(SUM).run("types g.nez --rust").ok();
    let code = out.lines().map(str::trim).filter(|line| !line.starts_with(['/', '#'])).collect::<String>();
    assert!(code.contains("pub enum Sum<'i> {"), "{out}");
    assert!(code.contains("pub struct Add<'i> {pub left: Sum<'i>,pub right: Int<'i>,pub span: Span,}"), "{out}");
}

#[test]
fn prints_the_types_of_each_shape() {
    let code = |flags: &str| {
        let out = Folder::new(SUM).run(&format!("types g.nez {flags}")).ok();
        out.lines().map(str::trim).filter(|line| !line.starts_with(['/', '#'])).collect::<String>()
    };
    for (flags, expected) in [
        ("--owned", "pub enum Sum {Add(Box<Add>),Int(Int),}"),
        ("--rust --owned --no-spans", "pub struct Int {pub text: String,}"),
        ("--arena", "pub enum Sum<'i> {Add(&'i Add<'i>),Int(Int<'i>),}"),
        ("--values Int:u8", "pub struct Add {pub left: Sum,pub right: Int,pub span: Span,}"),
        ("--owned --values Int:&'static[u8]=f", "pub value: &'static [u8],"),
        ("--values Int:fn(&str)=f", "pub value: fn(&str),"),
        ("--arena --values Int:u8", "pub struct Int {pub value: u8,pub span: Span,}"),
    ] {
        assert!(code(flags).contains(expected), "{flags}: {}", code(flags));
    }
}

#[test]
fn a_shape_that_cannot_work_is_wrong_usage() {
    for (arguments, message) in [
        ("types g.nez --owned --arena", "exclude each other"),
        ("types g.nez --values Itn:u8", "there is no struct `Itn`"),
        ("types g.nez --values Int", "expected `:` and a type"),
        ("types g.nez --values Int:(", "not closed"),
        ("types g.nez --values Int:7", "the type of `Int`"),
        ("types g.nez --values Int:&str=f", "a value's lifetime is `'i`"),
        ("types g.nez --values Int:Cow<'_,str>=f", "a value's lifetime is `'i`"),
        ("types g.nez --arena --values Int:(u8,&'a[u8])=f", "a value's lifetime is `'i`"),
        ("types g.nez --owned --values Int:&str=f", "an `owned` tree borrows nothing"),
        ("generate g.nez --values Int:u8=+", "the function of `Int`"),
        ("generate g.nez --arena --derive serde::Deserialize", "use `owned`"),
    ] {
        assert_eq!(Folder::new(SUM).run(arguments).exits(2, message).out, "");
    }
}
