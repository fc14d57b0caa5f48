//! Why a match or a file went unchecked, and the remedy where there is one.

use pslint_analyzer::facts::{Cause, Skipped};

pub fn describe_cause(cause: &Cause) -> String {
    match cause {
        Cause::ModuleNotFound(module) => format!("{module} not found; run `pslint index`, or pass --dep"),
        Cause::ModuleSkipped(module) => {
            format!("{module} could not be read as Haskell; pass its generated form with -i")
        }
        Cause::ModuleWithoutFile(module) => {
            format!("its package lists {module}, which has no file; if the build writes it, pass its folder with -i")
        }
        Cause::UnknownName(name) => format!("no module at hand declares `{name}`"),
        Cause::Splice => "Template Haskell is not run".to_owned(),
        Cause::UnknownType => "a type could not be inferred; a signature may help".to_owned(),
        Cause::LibraryVersion(package) => {
            format!("the project may use another version of {package} than the one that pslint knows")
        }
        Cause::BrokenCode => "a clause has an error".to_owned(),
        Cause::Preprocessor => "a CPP condition could not be evaluated; pass -D, -I or --dep".to_owned(),
        Cause::Plugin(plugin) => format!("the compiler plugin {plugin} may change what the code means"),
        Cause::Compiler => "GHC's own answer depends on details of its simplifier".to_owned(),
        Cause::Budget => "too complex for the checker's budget; split the match".to_owned(),
    }
}

pub fn describe_skipped(skipped: &Skipped) -> String {
    match skipped {
        Skipped::Preprocessor(tool) => format!("it is input to {tool}, which pslint does not run"),
        Skipped::MissingInclude(name) => format!("it does not parse without {name}; pass -I or -D"),
        Skipped::ErrorDirective(text) => format!("it stops at `#error {text}`; pass -D or --ghc-version"),
        Skipped::Stray(extension) => {
            format!("no component of its project lists it, and it needs {extension}; pass -X{extension}")
        }
        Skipped::StrayAndBroken => "no component of its project lists it, and it does not compile".to_owned(),
        Skipped::Stub => "it holds no code of its own".to_owned(),
        Skipped::NotBuilt => "its package does not build it with this platform, compiler and flags".to_owned(),
    }
}
