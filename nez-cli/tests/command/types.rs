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
