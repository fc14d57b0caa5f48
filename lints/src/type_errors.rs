//! What the rules on type errors share.

use pslint_analyzer::facts::Existential;

/// "`Maybe a` where `[a]` is expected". An existential type is called that, since its name is pslint's own.
pub(crate) fn mismatch(expected: &str, actual: &str, existentials: &[Existential]) -> String {
    let phrase = |ty: &str| match existentials.iter().find(|existential| existential.variable == ty) {
        Some(existential) => format!("the existential type of `{}`", existential.hidden_by),
        None => format!("`{ty}`"),
    };
    match (phrase(actual), phrase(expected)) {
        (actual, expected) if actual == expected && !existentials.is_empty() => {
            format!("{actual} where that of another match is expected")
        }
        (actual, expected) => format!("{actual} where {expected} is expected"),
    }
}

pub(crate) fn mismatch_label(expected: &str, actual: &str, existentials: &[Existential]) -> String {
    let phrase = |ty: &str| match existentials.iter().any(|existential| existential.variable == ty) {
        true => "an existential type".to_owned(),
        false => format!("`{ty}`"),
    };
    format!("expected {}, found {}", phrase(expected), phrase(actual))
}

/// Says what each existential variable within a larger type stands for.
pub(crate) fn explain_existentials(expected: &str, actual: &str, existentials: &[Existential]) -> Vec<String> {
    let explain = |Existential { variable, hidden_by }: &Existential| match [expected, actual].contains(&&variable[..])
    {
        true => format!("`{hidden_by}` may hold a value of any type, so nothing can be assumed of which it is"),
        false => format!("`{variable}` stands for the existential type of `{hidden_by}`, which may be any type"),
    };
    let mut notes: Vec<String> = existentials.iter().map(explain).collect();
    notes.dedup();
    notes
}

pub(crate) fn no_instance_advice(constraint: &str) -> String {
    format!("use a type that has such an instance, or declare `instance {constraint}`")
}
