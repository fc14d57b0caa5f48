//! The library entities that the analyzer knows by name. No other file writes such a name.
//!
//! An entity is recognised by its home, the module that defines it, so a user's own `otherwise` or `Typeable` is
//! never taken for base's:
//!
//! ```haskell
//! import Prelude hiding (otherwise)
//! otherwise = False  -- names.is(def, &known::OTHERWISE) is false
//! ```

use std::sync::OnceLock;

use super::names::Names;
use super::{DefId, Namespace, split_qualified};

/// An entity of GHC's own libraries.
pub struct Known {
    home: &'static str,
    space: Namespace,
    name: &'static str,
    def: OnceLock<DefId>,
}

impl Known {
    /// The entity as the built-in libraries declare it.
    pub fn def(&self) -> DefId {
        *self.def.get_or_init(|| DefId::library(self.home, self.space, self.name))
    }
}

impl Names<'_> {
    /// Whether `def` is the known entity: the built-in one, or its source in a checkout of GHC's libraries.
    pub fn is(&self, def: DefId, known: &Known) -> bool {
        let built_in = known.def();
        let is_home = |module: &str| {
            // From GHC 9.10, `GHC.Base` is defined in `GHC.Internal.Base`, and `Data.X` in `GHC.Internal.Data.X`.
            module == known.home || module.strip_prefix("GHC.Internal.") == Some(known.home.trim_start_matches("GHC."))
        };
        let source = || self.program.source(def.module).filter(|_| def.sibling(built_in.space, built_in.name) == def);
        def == built_in
            || def.name == built_in.name && source().is_some_and(|home| is_home(home.interface.name.as_str()))
    }

    pub fn is_any(&self, def: DefId, group: &[&Known]) -> bool {
        group.iter().any(|known| self.is(def, known))
    }

    /// Whether `def` is the known entity, or is a name from an unseen module that is spelt like it.
    pub fn may_be(&self, def: DefId, known: &Known) -> bool {
        if def.is_resolved() { self.is(def, known) } else { split_qualified(def.name).1 == known.def().name }
    }
}

macro_rules! known {
    ($($home:literal { $($space:ident $constant:ident = $name:literal,)* })*) => {
        $($(
            pub static $constant: Known =
                Known { home: $home, space: Namespace::$space, name: $name, def: OnceLock::new() };
        )*)*
    };
}

known! {
    "GHC.Prim" {
        Type ADDRESS = "Addr#",
        Type PRIMITIVE_CHAR = "Char#",
        Type FUN = "FUN",
        Type TYPE_OF_REPRESENTATION = "TYPE",
        Type CONSTRAINT_OF_REPRESENTATION = "CONSTRAINT",
    }
    "GHC.Types" {
        Type BOOL = "Bool",
        Type CHAR = "Char",
        Type INT = "Int",
        Type WORD = "Word",
        Type FLOAT = "Float",
        Type DOUBLE = "Double",
        Type TYPE = "Type",
        Type CONSTRAINT = "Constraint",
        Type SYMBOL = "Symbol",
        Type REPRESENTATION = "RuntimeRep",
        Type LEVITY = "Levity",
        Type LIFTED_REPRESENTATION = "LiftedRep",
        Value BOXED_REPRESENTATION = "BoxedRep",
        Value LIFTED = "Lifted",
        Value UNLIFTED = "Unlifted",
        Type COERCIBLE = "Coercible",
        Type ORDERING = "Ordering",
        Type IO = "IO",
        Value FALSE = "False",
        Value TRUE = "True",
        Value LT = "LT",
        Value EQ = "EQ",
        Value GT = "GT",
    }
    "GHC.Classes" {
        Type EQ_CLASS = "Eq",
        Type ORD = "Ord",
        Value EQUALS = "==",
        Value COMPARE = "compare",
        Type IMPLICIT_PARAMETER_CLASS = "IP",
    }
    "GHC.Base" {
        Type STRING = "String",
        Type MONAD = "Monad",
        Type SEMIGROUP = "Semigroup",
        Type MONOID = "Monoid",
        Value OTHERWISE = "otherwise",
        Value DOLLAR = "$",
        Value NON_EMPTY_CONSTRUCTOR = ":|",
        Value FMAP = "fmap",
        Value PURE = "pure",
        Value RETURN = "return",
    }
    "GHC.Maybe" {
        Type MAYBE = "Maybe",
        Value NOTHING = "Nothing",
        Value JUST = "Just",
    }
    "Data.Either" {
        Type EITHER = "Either",
        Value LEFT = "Left",
        Value RIGHT = "Right",
    }
    "GHC.IO.Exception" {
        Value EXIT_SUCCESS = "ExitSuccess",
        Value EXIT_FAILURE = "ExitFailure",
    }
    "GHC.ST" { Type ST = "ST", }
    "Control.Monad.ST.Lazy.Imp" { Type LAZY_ST = "ST", }
    "Control.Monad.Fail" { Type MONAD_FAIL = "MonadFail", }
    "GHC.Num.Integer" { Type INTEGER = "Integer", }
    "GHC.Num.Natural" { Type NATURAL = "Natural", }
    "GHC.Int" {
        Type INT8 = "Int8",
        Type INT16 = "Int16",
        Type INT32 = "Int32",
        Type INT64 = "Int64",
    }
    "GHC.Word" {
        Type WORD8 = "Word8",
        Type WORD16 = "Word16",
        Type WORD32 = "Word32",
        Type WORD64 = "Word64",
    }
    "GHC.Num" {
        Type NUM = "Num",
        Value NEGATE = "negate",
        Value FROM_INTEGER = "fromInteger",
    }
    "GHC.Real" {
        Type REAL = "Real",
        Type INTEGRAL = "Integral",
        Type FRACTIONAL = "Fractional",
        Type REAL_FRAC = "RealFrac",
    }
    "GHC.Float" {
        Type FLOATING = "Floating",
        Type REAL_FLOAT = "RealFloat",
    }
    "GHC.Enum" {
        Type ENUM = "Enum",
        Type BOUNDED = "Bounded",
        Value FROM_ENUM = "fromEnum",
        Value TO_ENUM = "toEnum",
        Value MIN_BOUND = "minBound",
        Value MAX_BOUND = "maxBound",
    }
    "GHC.IsList" { Type ITEM = "Item", }
    "GHC.Show" { Type SHOW = "Show", }
    "GHC.Read" { Type READ = "Read", }
    "GHC.Ix" { Type IX = "Ix", }
    "GHC.Bits" { Type BITS = "Bits", }
    "Data.String" {
        Type IS_STRING = "IsString",
        Value FROM_STRING = "fromString",
    }
    "GHC.Exts" { Value CONSIDER_ACCESSIBLE = "considerAccessible", }
    "GHC.Stack.Types" { Type HAS_CALL_STACK = "HasCallStack", }
    "GHC.TypeError" { Type TYPE_ERROR = "TypeError", }
    "Data.Typeable.Internal" { Type TYPEABLE = "Typeable", }
    "GHC.TypeNats" { Type KNOWN_NAT = "KnownNat", }
    "GHC.TypeLits" {
        Type KNOWN_SYMBOL = "KnownSymbol",
        Type KNOWN_CHAR = "KnownChar",
    }
    "GHC.Records" { Type HAS_FIELD = "HasField", }
    "GHC.Magic.Dict" { Type WITH_DICT = "WithDict", }
}

/// The lifted types whose distinct literals GHC knows to be distinct values.
pub static EXACT_NUMBERS: [&Known; 5] = [&INT, &WORD, &FLOAT, &DOUBLE, &INTEGER];
/// The integer types that wrap, with their widths in bits on a 64-bit machine.
pub static MACHINE_INTEGERS: [(&Known, u32); 10] = [
    (&INT, 64),
    (&INT8, 8),
    (&INT16, 16),
    (&INT32, 32),
    (&INT64, 64),
    (&WORD, 64),
    (&WORD8, 8),
    (&WORD16, 16),
    (&WORD32, 32),
    (&WORD64, 64),
];
pub static FLOATING_POINT: [&Known; 2] = [&FLOAT, &DOUBLE];

/// The classes that make an ambiguous type default to `Double`.
pub static FRACTIONAL_CLASSES: [&Known; 4] = [&FRACTIONAL, &FLOATING, &REAL_FRAC, &REAL_FLOAT];
/// The classes that make an ambiguous type default to `Integer`, where none asks for `Double`.
pub static WHOLE_NUMBER_CLASSES: [&Known; 3] = [&NUM, &INTEGRAL, &REAL];
/// The classes that a literal pattern needs. Every version of base has the same instances of them.
pub static LITERAL_CLASSES: [&Known; 5] = [&EQ_CLASS, &ORD, &NUM, &FRACTIONAL, &IS_STRING];

/// The classes whose derived instance needs the same class of each field.
pub static FIELDWISE_CLASSES: [&Known; 17] = [
    &EQ_CLASS,
    &ORD,
    &SHOW,
    &READ,
    &ENUM,
    &BOUNDED,
    &IX,
    &NUM,
    &REAL,
    &INTEGRAL,
    &FRACTIONAL,
    &FLOATING,
    &REAL_FRAC,
    &BITS,
    &IS_STRING,
    &SEMIGROUP,
    &MONOID,
];

pub static UNSIGNED_INTEGERS: [&Known; 5] = [&WORD, &WORD8, &WORD16, &WORD32, &WORD64];

/// The classes whose derived instance follows the constructors, and leaves the other methods to their defaults.
pub static STRUCTURAL_CLASSES: [&Known; 4] = [&EQ_CLASS, &ORD, &ENUM, &BOUNDED];
/// The classes that only a newtype can derive, by taking the instance of the type inside it.
pub static INHERITED_CLASSES: [&Known; 6] = [&NUM, &INTEGRAL, &BITS, &IS_STRING, &SEMIGROUP, &MONOID];

/// The classes that have no instances in source, because GHC solves them itself.
pub static SOLVED_BY_GHC: [&Known; 8] =
    [&TYPEABLE, &KNOWN_NAT, &KNOWN_SYMBOL, &KNOWN_CHAR, &COERCIBLE, &HAS_FIELD, &IMPLICIT_PARAMETER_CLASS, &WITH_DICT];

/// Whether a function has a name that by convention always crashes. Any home will do, since many projects define
/// their own `panic` or `error`, and the answer only ever silences a finding.
pub fn is_named_as_crash(def: DefId) -> bool {
    matches!(def.name.as_str(), "error" | "errorWithoutStackTrace" | "undefined" | "panic")
}

/// Whether an unseen type has a name that suggests it has no values. The answer only ever adds doubt.
pub fn is_named_as_empty(ty: DefId) -> bool {
    const PARTS: [&str; 8] =
        ["Void", "Never", "Absurd", "Impossible", "Uninhabited", "CantHappen", "NoExt", "Unreachable"];
    const NAMES: [&str; 10] = ["V1", "V2", "Empty", "Bottom", "Bot", "Zero", "False", "Nothing", "Nil", "None"];
    let name = split_qualified(ty.name).1.as_str();
    NAMES.contains(&name) || PARTS.iter().any(|part| name.contains(part))
}

/// Whether a compiler plugin is known to leave patterns as they are written: it solves constraints, or it looks at or
/// optimises code that has already been checked.
pub fn leaves_matches_alone(plugin: &str) -> bool {
    const PREFIXES: &[&str] = &[
        "AutoInstrument",
        "Cleff.Plugin",
        "ConCat.",
        "Data.Singletons.TypeNats.",
        "Data.Type.Natural.",
        "Debug.Breakpoint",
        "Effectful.Plugin",
        "Fusion.Plugin",
        "GHC.TypeLits.",
        "GhcDump.",
        "GhcTags",
        "IfSat.Plugin",
        "LiquidHaskell",
        "Loopbreaker",
        "NoRecursion",
        "OpenTelemetry.Plugin",
        "Plinth.Plugin",
        "PlutusTx.Plugin",
        "Polysemy.Plugin",
        "RecordDotPreprocessor",
        "Smuggler",
        "Splint",
        "StackTrace.Plugin",
        "Stan.",
        "StrictImplParams",
        "Test.Inspection.Plugin",
        "Test.Tasty.Inspection",
        "TypeLevel.Rewrite",
    ];
    PREFIXES.iter().any(|prefix| plugin.starts_with(prefix))
}

/// Whether GHC computes a type family itself, as it does `+` and `CmpSymbol`.
pub fn is_computed_family(family: DefId) -> bool {
    family.module.as_library().map(|home| home.name()).is_some_and(|home| {
        home.starts_with("GHC.TypeNats")
            || home.starts_with("GHC.TypeLits")
            || home == "Data.Type.Ord" && family.name.as_bytes() == b"Compare"
    })
}

/// The name of such a family.
pub fn computed_family(family: DefId) -> Option<&'static str> {
    is_computed_family(family).then(|| family.name.as_str())
}

/// Whether a type is one of base's newtypes for C's numbers, such as `CInt`, which count as the types inside them do.
pub fn is_foreign_number(ty: DefId) -> bool {
    ty.module.as_library().is_some_and(|home| matches!(home.name(), "Foreign.C.Types" | "System.Posix.Types"))
}

/// The monads whose `fail` throws an exception.
pub static THROWING_MONADS: [&Known; 3] = [&IO, &ST, &LAZY_ST];

/// Whether a type is one of the standard monad transformers whose `fail` is that of the monad inside it.
pub fn lifts_fail(ty: DefId) -> bool {
    const TRANSFORMERS: [&str; 9] =
        ["AccumT", "ContT", "ExceptT", "IdentityT", "RWST", "ReaderT", "SelectT", "StateT", "WriterT"];
    let is_standard = ty.module.as_library().is_some_and(|home| home.package().name() == "transformers");
    is_standard && TRANSFORMERS.contains(&ty.name.as_str())
}

/// A primitive number type, such as `Int#` or `Word8#`.
pub fn primitive_number_type(name: &str) -> DefId {
    DefId::library("GHC.Prim", Namespace::Type, name)
}
