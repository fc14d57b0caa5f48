//! Reasons for which GHC rejects a synonym, its use, a bundle or a pragma.

use crate::span::Span;

#[derive(Clone, Debug)]
pub struct Rejection {
    pub span: Span,
    /// The synonym, field or pragma member concerned.
    pub subject: String,
    pub reason: Reason,
}

#[derive(Clone, Debug)]
pub enum Reason {
    Definition(DefinitionError),
    Signature(SignatureError),
    Matcher {
        error: TypeError,
        signature: Option<Span>,
        /// The signature would check with its contexts exchanged.
        swapped: Option<SwappedSignature>,
    },
    Builder {
        error: TypeError,
        /// The type that the builder must have.
        builder_type: String,
        /// The signature, else the pattern, that dictates it.
        origin: Span,
    },
    Use(UseError),
    Bundle(BundleError),
    Complete(CompleteError),
}

#[derive(Clone, Debug)]
pub struct SwappedSignature {
    pub ty: String,
    /// Otherwise only the required context is written.
    pub has_two_contexts: bool,
}

/// A type variable in a message that stands for a type which a pattern hides.
#[derive(Clone, Debug)]
pub struct Existential {
    pub variable: String,
    /// The constructor or synonym.
    pub hidden_by: String,
}

#[derive(Clone, Debug)]
pub enum TypeError {
    Mismatch {
        expected: String,
        actual: String,
        existentials: Vec<Existential>,
    },
    /// This type holds an existential, and is needed outside the match that binds it.
    Escape(String),
    /// A synonym without a signature matches this type only where a constructor has provided an equality.
    OnlyUnderEquality(String),
    /// A synonym without a signature has a parameter of this type, which makes sense only after the match.
    IllScoped(String),
    /// A constraint on particular types, which no signature could supply.
    NoInstance(String),
    MissingConstraint(String),
    /// A provided constraint that matching does not yield.
    NotProvided(String),
}

#[derive(Clone, Debug)]
pub enum DefinitionError {
    NotInvertible(Irreversible),
    /// The pattern of a `=` synonym binds a variable that is no parameter.
    NotAParameter(String),
    UnboundParameter(String),
    /// A parameter or pattern variable that occurs twice, and the first occurrence.
    Repeated(String, Span),
    /// The other synonyms on the cycle, and the functions.
    Recursive(Vec<(String, Span)>, Vec<String>),
    Local,
    InClass,
    InInstance,
    InBootFile,
    EmptyWhere,
    /// The `where` block holds something other than a prefix or infix equation for the synonym.
    NotAnEquation,
    PragmaInWhere,
    /// The builder's equations have different numbers of arguments.
    UnevenEquations,
    /// The name is already defined there.
    Duplicate(Span),
    /// An or-pattern binds a variable.
    BindingInAlternatives,
    /// A constructor in the pattern is not in scope.
    NotInScope(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Irreversible {
    Wildcard,
    Bang,
    Lazy,
    As,
    View,
    Or,
    NPlusK,
}

#[derive(Clone, Debug)]
pub enum SignatureError {
    TooFewArrows {
        parameters: usize,
        arrows: usize,
    },
    ExistentialInResult(String),
    /// A type variable that an explicit `forall` does not bind.
    UnboundVariable(String),
    Wildcard,
    LinearArrow,
    Kind {
        ty: String,
        expected: String,
        actual: String,
    },
    TypeArguments {
        name: String,
        expected: usize,
        given: usize,
    },
    Duplicate(Span),
    NoDefinition,
}

#[derive(Clone, Debug)]
pub enum UseError {
    OneWayBuilt,
    OneWayUpdated,
    ArgumentCount {
        expected: usize,
        given: usize,
    },
    Type(TypeError),
    /// The subject has no such field.
    UnknownField(String),
    RepeatedField(String),
    /// An update names the subject, a synonym's field, beside this field of something else.
    MixedFields(String),
    /// The subject is a field under `NoFieldSelectors`, used as a function.
    HiddenSelector,
    /// The subject is a parameter of this prefix or infix synonym, used as if it were a field.
    NotAField(String),
    /// The subject is a field whose type is existential, used as a selector.
    ExistentialField,
    Promoted,
    /// This imported module exports the synonym, but the import's list does not bring it into scope.
    NotImported(String),
    /// This imported module defines the synonym, and keeps it to itself.
    NotExported(String),
}

#[derive(Clone, Debug)]
pub enum BundleError {
    WrongType {
        parent: String,
        actual: String,
    },
    Alias(String),
    Class(String),
    TypeFamily(String),
    /// An export bundles a function, or another type's constructor or field, with this type.
    NotASynonym(String),
    /// An export names a synonym that is not in scope.
    NotInScope,
    /// A list names a synonym without `pattern`, so it asks for a type.
    NoKeyword,
    /// An import asks for the subject as a part of a type with which the module does not bundle it.
    NotBundled {
        parent: String,
        module: String,
    },
    /// An import asks this module for a synonym that it keeps to itself.
    NotExported(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompleteError {
    Orphan,
    MemberNotInScope,
    TypeNotInScope,
}
