//! What the lexer hands to the parser.

use crate::span::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub starts_line: bool,
    /// A name or literal with the suffix that `MagicHash` allows.
    pub hashed: bool,
    pub span: Span,
    /// From 1. Known only where layout needs it: first on a line, or after a keyword that opens a block.
    pub column: u32,
    /// For an opening bracket, the index of its partner (0 if it has none). For a qualified name, the length of
    /// the qualifier and its dot. For `Invalid`, an index into the lexer's complaints.
    pub link: u32,
}

/// The order matters: the methods below test ranges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    // Opening brackets. Those up to `OpenDeclarationQuote` start an atom.
    OpenParen,
    OpenBracket,
    OpenUnboxed,
    OpenBanana,
    OpenExpressionQuote,
    OpenPatternQuote,
    OpenTypeQuote,
    OpenDeclarationQuote,
    OpenBrace,
    InlinePragma,
    CompletePragma,
    SourcePragma,
    CostCentrePragma,
    WarningPragma,
    /// `RULES`, `SPECIALISE`, `ANN` or `MINIMAL`.
    DeclarationPragma,
    /// `UNPACK`, `OVERLAPPING`, `CTYPE` and their kin, which mark a part of a declaration.
    MarkerPragma,

    // Other starts of atoms.
    VarId,
    QualifiedVarId,
    ConId,
    QualifiedConId,
    Integer,
    Fraction,
    Char,
    String,
    MultilineString,
    Underscore,
    ImplicitVariable,
    Label,
    QuasiQuote,
    /// Prefix `$` or `$$`.
    Splice,
    Tick,
    DoubleTick,
    /// Prefix `-` under `LexicalNegation`.
    Negate,

    // Marks that are told from operators by the spaces around them.
    Bang,
    Tilde,
    TypeAt,
    Percent,
    AsAt,
    PrefixDot,
    FieldDot,

    // Operators.
    Minus,
    VarSym,
    /// `*` under `StarIsType`.
    Star,
    QualifiedVarSym,
    ConSym,
    QualifiedConSym,
    Backtick,

    // Punctuation that may stand in a pattern's type or view.
    DoubleColon,
    Arrow,
    FatArrow,
    Lollipop,
    UnicodeForall,

    // From here on, nothing stands in a pattern outside brackets. First come the starts of block expressions.
    Backslash,
    Case,
    Do,
    Mdo,
    If,
    Let,
    Proc,

    Cases,
    Class,
    Data,
    Default,
    Deriving,
    Foreign,
    Import,
    Infix,
    Infixl,
    Infixr,
    Instance,
    Module,
    Newtype,
    Pattern,
    Rec,
    Static,
    Type,
    Invalid,
    Semicolon,
    /// Layout's semicolon; never in the token vector.
    NextItem,

    // From here on, nothing starts an item of a block.
    By,
    Using,
    Else,
    In,
    Of,
    Then,
    Where,
    Equals,
    Bar,
    LeftArrow,
    DotDot,
    Comma,
    /// `-<`, `>-`, `-<<` or `>>-`.
    ArrowTail,
    CloseParen,
    CloseBracket,
    CloseUnboxed,
    CloseBanana,
    CloseQuote,
    CloseBrace,
    ClosePragma,
    /// Layout's closing brace; never in the token vector.
    EndBlock,
    End,
}

impl Kind {
    pub fn is_opener(self) -> bool {
        self <= Kind::MarkerPragma
    }

    pub fn is_closer(self) -> bool {
        (Kind::CloseParen..=Kind::ClosePragma).contains(&self)
    }

    /// The partner of an opening bracket.
    pub fn closer(self) -> Kind {
        match self {
            Kind::OpenParen => Kind::CloseParen,
            Kind::OpenBracket => Kind::CloseBracket,
            Kind::OpenUnboxed => Kind::CloseUnboxed,
            Kind::OpenBanana => Kind::CloseBanana,
            Kind::OpenBrace => Kind::CloseBrace,
            _ if self <= Kind::OpenDeclarationQuote => Kind::CloseQuote,
            _ => Kind::ClosePragma,
        }
    }

    pub fn starts_atom(self) -> bool {
        self <= Kind::OpenDeclarationQuote || (Kind::VarId..=Kind::Negate).contains(&self)
    }

    /// Whether it starts an argument in a pattern or a type.
    pub fn starts_argument(self) -> bool {
        self <= Kind::OpenDeclarationQuote || (Kind::VarId..=Kind::TypeAt).contains(&self)
    }

    pub fn starts_block_expression(self) -> bool {
        (Kind::Backslash..=Kind::Proc).contains(&self)
    }

    pub fn is_literal(self) -> bool {
        (Kind::Integer..=Kind::MultilineString).contains(&self)
    }

    pub fn is_symbol(self) -> bool {
        (Kind::Minus..=Kind::QualifiedConSym).contains(&self)
    }

    /// A symbol or a backtick.
    pub fn starts_operator(self) -> bool {
        (Kind::Minus..=Kind::Backtick).contains(&self)
    }

    pub fn is_constructor(self) -> bool {
        matches!(self, Kind::ConId | Kind::QualifiedConId | Kind::ConSym | Kind::QualifiedConSym)
    }

    pub fn ends_pattern(self) -> bool {
        self >= Kind::Backslash
    }

    /// Whether it would belong to a clause that so far ends in a variable.
    pub fn continues_clause(self) -> bool {
        self.starts_argument() || self.starts_operator() || matches!(self, Kind::DoubleColon | Kind::Where)
    }

    /// Whether an item of a block cannot start with it, so that it closes an implicit block.
    pub fn ends_block(self) -> bool {
        self >= Kind::By || (Kind::VarSym..=Kind::Lollipop).contains(&self)
    }

    #[inline]
    pub fn opens_layout(self) -> bool {
        use Kind::*;
        matches!(self, Let | Where | Do | Mdo | Of | Rec | Case | Cases | If | OpenDeclarationQuote)
    }
}
