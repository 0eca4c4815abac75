//! The syntax tree of a small scripting language, with 21 keywords and 14 levels of expression rules.

#[derive(Debug, PartialEq)]
pub enum Item<'i> {
    Import(Vec<&'i str>),
    Constant(&'i str, Type<'i>, Expr<'i>),
    Record(&'i str, Vec<Field<'i>>),
    Function {
        name: &'i str,
        parameters: Vec<Field<'i>>,
        result: Option<Type<'i>>,
        body: Block<'i>,
    },
}

pub type Field<'i> = (&'i str, Type<'i>);
pub type Block<'i> = Vec<Statement<'i>>;

#[derive(Debug, PartialEq)]
pub enum Type<'i> {
    Named(&'i str),
    List(Box<Type<'i>>),
}

#[derive(Debug, PartialEq)]
pub enum Statement<'i> {
    Let(&'i str, Expr<'i>),
    Var(&'i str, Expr<'i>),
    Assign(Expr<'i>, Expr<'i>),
    Evaluate(Expr<'i>),
    If(Expr<'i>, Block<'i>, Block<'i>),
    While(Expr<'i>, Block<'i>),
    For(&'i str, Expr<'i>, Block<'i>),
    Return(Option<Expr<'i>>),
    Break,
    Continue,
}

#[derive(Debug, PartialEq)]
pub enum Expr<'i> {
    Nil,
    Bool(bool),
    Number(&'i str),
    Text(&'i str),
    Name(&'i str),
    List(Vec<Expr<'i>>),
    Unary(Operator, Box<Expr<'i>>),
    Binary(Operator, Box<[Expr<'i>; 2]>),
    Cast(Box<(Expr<'i>, Type<'i>)>),
    Call(Box<(Expr<'i>, Vec<Expr<'i>>)>),
    Member(Box<Expr<'i>>, &'i str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Or,
    And,
    Not,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    BitOr,
    BitXor,
    BitAnd,
    BitNot,
    ShiftLeft,
    ShiftRight,
    Plus,
    Minus,
    Times,
    Divide,
    Remainder,
    Index,
}

#[inline]
pub fn unary(operator: Operator, operand: Expr<'_>) -> Expr<'_> {
    Expr::Unary(operator, Box::new(operand))
}

#[inline]
pub fn binary<'i>(left: Expr<'i>, operator: Operator, right: Expr<'i>) -> Expr<'i> {
    Expr::Binary(operator, Box::new([left, right]))
}
