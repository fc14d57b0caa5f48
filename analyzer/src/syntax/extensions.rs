//! Language editions and extensions, as GHC's `-X` flags switch them.

use Extension::*;

use crate::version::GhcVersion;

macro_rules! extensions {
    ($($name:ident)*) => {
        /// Every extension up to GHC 9.14, under GHC's name for it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Extension { $($name),* }

        impl Extension {
            /// The spelling after `-X`.
            pub fn name(self) -> &'static str {
                if self == Cpp {
                    return "CPP";
                }
                match self { $($name => stringify!($name)),* }
            }

            fn from_name(name: &str) -> Option<Extension> {
                match name {
                    "CPP" => Some(Cpp),
                    "DoRec" => Some(RecursiveDo),
                    "GeneralisedNewtypeDeriving" => Some(GeneralizedNewtypeDeriving),
                    "PatternSignatures" => Some(ScopedTypeVariables),
                    "PolymorphicComponents" | "Rank2Types" => Some(RankNTypes),
                    "RecordPuns" => Some(NamedFieldPuns),
                    $(stringify!($name) if $name != Cpp => Some($name),)*
                    _ => None,
                }
            }
        }
    };
}

extensions! {
    AllowAmbiguousTypes AlternativeLayoutRule AlternativeLayoutRuleTransitional ApplicativeDo Arrows
    AutoDeriveTypeable BangPatterns BinaryLiterals BlockArguments CApiFFI ConstrainedClassMethods ConstraintKinds
    Cpp CUSKs DataKinds DatatypeContexts DeepSubsumption DefaultSignatures DeriveAnyClass DeriveDataTypeable
    DeriveFoldable DeriveFunctor DeriveGeneric DeriveLift DeriveTraversable DerivingStrategies DerivingVia
    DisambiguateRecordFields DoAndIfThenElse DuplicateRecordFields EmptyCase EmptyDataDecls EmptyDataDeriving
    ExistentialQuantification ExplicitForAll ExplicitLevelImports ExplicitNamespaces ExtendedDefaultRules
    ExtendedLiterals FieldSelectors FlexibleContexts FlexibleInstances ForeignFunctionInterface
    FunctionalDependencies GADTs GADTSyntax GeneralizedNewtypeDeriving GHCForeignImportPrim HexFloatLiterals
    ImplicitParams ImplicitPrelude ImplicitStagePersistence ImportQualifiedPost ImpredicativeTypes
    IncoherentInstances InstanceSigs InterruptibleFFI JavaScriptFFI KindSignatures LambdaCase LexicalNegation
    LiberalTypeSynonyms LinearTypes ListTuplePuns MagicHash MonadComprehensions MonoLocalBinds
    MonomorphismRestriction MultilineStrings MultiParamTypeClasses MultiWayIf NamedDefaults NamedFieldPuns
    NamedWildCards NegativeLiterals NondecreasingIndentation NPlusKPatterns NullaryTypeClasses NumDecimals
    NumericUnderscores OrPatterns OverlappingInstances OverloadedLabels OverloadedLists OverloadedRecordDot
    OverloadedRecordUpdate OverloadedStrings PackageImports ParallelArrays ParallelListComp PartialTypeSignatures
    PatternGuards PatternSynonyms PolyKinds PostfixOperators QualifiedDo QuantifiedConstraints QuasiQuotes
    RankNTypes RebindableSyntax RecordWildCards RecursiveDo RelaxedLayout RelaxedPolyRec RequiredTypeArguments
    RoleAnnotations ScopedTypeVariables StandaloneDeriving StandaloneKindSignatures StarIsType StaticPointers Strict
    StrictData TemplateHaskell TemplateHaskellQuotes TraditionalRecordSyntax TransformListComp TupleSections
    TypeAbstractions TypeApplications TypeData TypeFamilies TypeFamilyDependencies TypeInType TypeOperators
    TypeSynonymInstances UnboxedSums UnboxedTuples UndecidableInstances UndecidableSuperClasses UnicodeSyntax
    UnliftedDatatypes UnliftedFFITypes UnliftedNewtypes ViewPatterns
}

/// The language of a module: its extensions, and the version of GHC, on which a few forms depend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extensions {
    bits: [u64; 3],
    series: [u32; 2],
    /// The plugin `RecordDotPreprocessor` is loaded. It reads `a.b` and `(.b)` as `OverloadedRecordDot` does.
    pub has_dot_plugin: bool,
}

impl Extensions {
    /// Applies flags, spelt as after `-X`, in order, on top of the last edition among them (GHC2021 if none).
    ///
    /// Unknown flags are ignored. `GlasgowExts` stands for `-fglasgow-exts`.
    pub fn from_flags<'x>(flags: impl Iterator<Item = &'x str> + Clone) -> Extensions {
        Extensions::for_ghc(GhcVersion::DEFAULT, flags)
    }

    /// As `from_flags`, under the rules of one version of GHC.
    pub fn for_ghc<'x>(ghc: GhcVersion, flags: impl Iterator<Item = &'x str> + Clone) -> Extensions {
        let mut extensions = Extensions { bits: [0; 3], series: ghc.series(), has_dot_plugin: false };
        extensions.set(DeepSubsumption, extensions.is_before([9, 0]));
        let base = flags.clone().filter_map(edition).last().unwrap_or(GHC_2021);
        for &extension in base.iter().copied().flatten() {
            extensions.set(extension, true);
        }
        for flag in flags {
            if let Some((extension, on)) = switch(flag) {
                extensions.apply(extension, on);
            } else if flag.strip_prefix("No").unwrap_or(flag) == "GlasgowExts" {
                for &extension in GLASGOW_EXTS {
                    extensions.apply(extension, flag == "GlasgowExts");
                }
            }
        }
        extensions
    }

    #[inline]
    pub fn has(self, extension: Extension) -> bool {
        self.bits[extension as usize / 64] >> (extension as usize % 64) & 1 == 1
    }

    /// Whether the compiler is older than this series.
    #[inline]
    pub fn is_before(self, series: [u32; 2]) -> bool {
        self.series < series
    }

    /// The same extensions under the default version of GHC, if the compiler is older than that.
    pub(super) fn modernised(self) -> Option<Extensions> {
        let series = GhcVersion::DEFAULT.series();
        self.is_before(series).then_some(Extensions { series, ..self })
    }

    /// This set and one more extension, with what that implies.
    pub fn with(mut self, extension: Extension) -> Extensions {
        self.apply(extension, true);
        self
    }

    /// Turning an extension off does not turn off the extensions that it implied.
    fn apply(&mut self, extension: Extension, on: bool) {
        self.set(extension, on);
        if !on {
            return;
        }
        for &implied in turns_on(extension) {
            self.apply(implied, true);
        }
        match extension {
            LinearTypes if !self.is_before([9, 10]) => self.set(MonoLocalBinds, true),
            RebindableSyntax => self.set(ImplicitPrelude, false),
            StandaloneKindSignatures => self.set(CUSKs, false),
            ExplicitLevelImports => self.set(ImplicitStagePersistence, false),
            _ => {}
        }
    }

    fn set(&mut self, extension: Extension, on: bool) {
        let (word, bit) = (&mut self.bits[extension as usize / 64], 1 << (extension as usize % 64));
        *word = if on { *word | bit } else { *word & !bit };
    }
}

/// GHC2021.
impl Default for Extensions {
    fn default() -> Extensions {
        Extensions::from_flags(std::iter::empty())
    }
}

/// Whether some supported GHC accepts `flag` after `-X`.
pub fn is_known(flag: &str) -> bool {
    let inert = matches!(flag, "Safe" | "Trustworthy" | "Unsafe")
        || matches!(flag.strip_prefix("No").unwrap_or(flag), "MonadFailDesugaring" | "MonoPatBinds" | "GlasgowExts");
    inert || edition(flag).is_some() || switch(flag).is_some()
}

/// The first series of GHC that accepts `flag` after `-X`; `[0, 0]` if every supported one does.
pub fn first_series(flag: &str) -> [u32; 2] {
    match (flag, switch(flag).map(|(extension, _)| extension)) {
        (_, Some(LexicalNegation | LinearTypes | QualifiedDo)) => [9, 0],
        ("GHC2021", _) | (_, Some(FieldSelectors | OverloadedRecordDot | OverloadedRecordUpdate)) => [9, 2],
        (_, Some(DeepSubsumption | UnliftedDatatypes)) => [9, 2],
        (_, Some(TypeData)) => [9, 6],
        (_, Some(ExtendedLiterals | TypeAbstractions)) => [9, 8],
        ("GHC2024", _) | (_, Some(ListTuplePuns | RequiredTypeArguments)) => [9, 10],
        (_, Some(MultilineStrings | NamedDefaults | OrPatterns)) => [9, 12],
        (_, Some(ExplicitLevelImports | ImplicitStagePersistence)) => [9, 14],
        _ => [0, 0],
    }
}

fn switch(flag: &str) -> Option<(Extension, bool)> {
    match Extension::from_name(flag) {
        Some(extension) => Some((extension, true)),
        None => Some((Extension::from_name(flag.strip_prefix("No")?)?, false)),
    }
}

type Edition = &'static [&'static [Extension]];

fn edition(flag: &str) -> Option<Edition> {
    match flag {
        "Haskell98" => Some(&[ALWAYS, UNTIL_2010, &[NPlusKPatterns, NondecreasingIndentation]]),
        "Haskell2010" => Some(&[ALWAYS, UNTIL_2010, SINCE_2010]),
        "GHC2021" => Some(GHC_2021),
        "GHC2024" => Some(&[ALWAYS, SINCE_2010, SINCE_2021, SINCE_2024]),
        _ => None,
    }
}

const GHC_2021: Edition = &[ALWAYS, SINCE_2010, SINCE_2021];

#[rustfmt::skip]
const ALWAYS: &[Extension] = &[
    FieldSelectors, ImplicitPrelude, ImplicitStagePersistence, ListTuplePuns, MonomorphismRestriction, StarIsType,
    TraditionalRecordSyntax,
];

const UNTIL_2010: &[Extension] = &[CUSKs, DatatypeContexts, DeepSubsumption];

const SINCE_2010: &[Extension] =
    &[DoAndIfThenElse, EmptyDataDecls, ForeignFunctionInterface, PatternGuards, RelaxedPolyRec];

#[rustfmt::skip]
const SINCE_2021: &[Extension] = &[
    BangPatterns, BinaryLiterals, ConstrainedClassMethods, ConstraintKinds, DeriveDataTypeable, DeriveFoldable,
    DeriveFunctor, DeriveGeneric, DeriveLift, DeriveTraversable, EmptyCase, EmptyDataDeriving,
    ExistentialQuantification, ExplicitForAll, ExplicitNamespaces, FlexibleContexts, FlexibleInstances, GADTSyntax,
    GeneralizedNewtypeDeriving, HexFloatLiterals, ImportQualifiedPost, InstanceSigs, KindSignatures,
    MultiParamTypeClasses, NamedFieldPuns, NamedWildCards, NumericUnderscores, PolyKinds, PostfixOperators, RankNTypes,
    ScopedTypeVariables, StandaloneDeriving, StandaloneKindSignatures, TupleSections, TypeApplications, TypeOperators,
    TypeSynonymInstances,
];

const SINCE_2024: &[Extension] =
    &[DataKinds, DerivingStrategies, DisambiguateRecordFields, GADTs, LambdaCase, MonoLocalBinds, RoleAnnotations];

#[rustfmt::skip]
const GLASGOW_EXTS: &[Extension] = &[
    ConstrainedClassMethods, DeriveDataTypeable, DeriveFoldable, DeriveFunctor, DeriveGeneric, DeriveTraversable,
    EmptyDataDecls, ExistentialQuantification, ExplicitNamespaces, FlexibleContexts, FlexibleInstances,
    ForeignFunctionInterface, FunctionalDependencies, GeneralizedNewtypeDeriving, ImplicitParams, InterruptibleFFI,
    KindSignatures, LiberalTypeSynonyms, MagicHash, MultiParamTypeClasses, ParallelListComp, PatternGuards,
    PostfixOperators, RankNTypes, RecursiveDo, ScopedTypeVariables, StandaloneDeriving, TypeOperators,
    TypeSynonymInstances, UnboxedTuples, UnicodeSyntax, UnliftedFFITypes,
];

fn turns_on(extension: Extension) -> &'static [Extension] {
    match extension {
        ExistentialQuantification | LiberalTypeSynonyms | QuantifiedConstraints | RankNTypes | ScopedTypeVariables => {
            &[ExplicitForAll]
        }
        AutoDeriveTypeable => &[DeriveDataTypeable],
        DeriveTraversable => &[DeriveFoldable, DeriveFunctor],
        DerivingVia => &[DerivingStrategies],
        DuplicateRecordFields | RecordWildCards => &[DisambiguateRecordFields],
        FlexibleInstances => &[TypeSynonymInstances],
        FunctionalDependencies => &[MultiParamTypeClasses],
        GADTs => &[GADTSyntax, MonoLocalBinds],
        ImpredicativeTypes => &[RankNTypes],
        JavaScriptFFI => &[InterruptibleFFI],
        MonadComprehensions | ParallelArrays => &[ParallelListComp],
        MultiParamTypeClasses => &[ConstrainedClassMethods],
        PolyKinds => &[KindSignatures],
        Strict => &[StrictData],
        TemplateHaskell => &[TemplateHaskellQuotes],
        TypeFamilies => &[ExplicitNamespaces, KindSignatures, MonoLocalBinds],
        TypeFamilyDependencies => &[TypeFamilies],
        TypeInType => &[DataKinds, PolyKinds],
        TypeOperators => &[ExplicitNamespaces],
        UnboxedTuples => &[UnboxedSums],
        UnliftedDatatypes => &[DataKinds, StandaloneKindSignatures],
        _ => &[],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn from(flags: &str) -> Extensions {
        Extensions::from_flags(flags.split(' '))
    }

    #[test]
    fn the_last_edition_is_the_base_wherever_it_stands() {
        let extensions = from("GHC2024 NoNPlusKPatterns ViewPatterns Haskell98");
        assert!(extensions.has(ViewPatterns) && extensions.has(NondecreasingIndentation));
        assert!(!extensions.has(NPlusKPatterns) && !extensions.has(LambdaCase));
        assert!(Extensions::default().has(BangPatterns));
    }

    #[test]
    fn implications_are_transitive_and_outlive_their_cause() {
        assert!(from("Haskell98 TypeFamilyDependencies NoTypeFamilies").has(KindSignatures));
        assert!(!from("RebindableSyntax").has(ImplicitPrelude));
        assert!(from("RebindableSyntax ImplicitPrelude").has(ImplicitPrelude));
    }

    #[test]
    fn implications_follow_the_version() {
        let under = |ghc: &str, flag: &str| Extensions::for_ghc(ghc.parse().unwrap(), [flag].into_iter());
        assert!(!under("9.8", "LinearTypes").has(MonoLocalBinds) && under("9.10", "LinearTypes").has(MonoLocalBinds));
        assert!(under("8.10", "GHC2021").has(DeepSubsumption) && !under("9.0", "GHC2021").has(DeepSubsumption));
    }

    #[test]
    fn old_spellings_are_known() {
        assert!(from("CPP").has(Cpp) && from("DoRec").has(RecursiveDo) && from("GlasgowExts").has(MagicHash));
        assert!(["Safe", "NoCPP", "NondecreasingIndentation", "GHC2024"].into_iter().all(is_known));
        assert!(!["Cpp", "No", "NoSafe", "PatternSynonym"].into_iter().any(is_known));
    }
}
