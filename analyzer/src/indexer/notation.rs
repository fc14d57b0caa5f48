//! Rewrites a type from the way GHC prints it to the Haskell that an index holds.
//!
//! GHC is asked to print every kind and every `forall`. Most of that can be inferred again, and is dropped here.

use rustc_hash::FxHashSet;

use super::trees::{self, Text, Tree, TreeKind, any_word, each_word, position};
use crate::library::text::split_qualifier;
use crate::with_stack;

pub const TYPE: &str = "GHC.Types.Type";
pub const CONSTRAINT: &str = "GHC.Types.Constraint";

/// Names that some versions of GHC print without their module.
const UNQUALIFIED: [(&str, &str); 8] = [
    ("FUN", "GHC.Prim.FUN"),
    ("MkSolo", "GHC.Tuple.Prim.MkSolo"),
    ("Type", TYPE),
    ("Constraint", CONSTRAINT),
    ("TYPE", "GHC.Prim.TYPE"),
    ("Coercible", "GHC.Types.Coercible"),
    ("Solo", "GHC.Tuple.Prim.Solo"),
    ("List", "GHC.Types.List"),
];

pub fn with_usual_home(name: &str) -> Option<&'static str> {
    UNQUALIFIED.iter().find(|&&(short, _)| short == name).map(|&(_, qualified)| qualified)
}

/// How the types of one module are rewritten.
pub struct Notation<'n> {
    pub module: &'n str,
    /// The types and constructors that the module declares.
    pub own_names: FxHashSet<&'n str>,
}

impl Notation<'_> {
    /// Reads a line, and mends whatever is not Haskell. Kind arguments are still there.
    pub fn read(&self, line: &str) -> Option<Vec<Tree>> {
        let line = line.replace("(TypeError ...)", "(GHC.TypeError.TypeError _)");
        Some(self.mend(trees::read(&without_unpacking(&line)?)?))
    }

    fn mend(&self, trees: Vec<Tree>) -> Vec<Tree> {
        let mut mended: Vec<Tree> = Vec::with_capacity(trees.len());
        for Tree { spaced, kind } in trees {
            let kind = match kind {
                TreeKind::Word(word) => TreeKind::Word(self.mend_word(word)),
                TreeKind::Group(bracket, inner) => TreeKind::Group(bracket, with_stack(|| self.mend(inner))),
            };
            let tree = Tree { spaced, kind };
            let after_arrow = || mended.last().and_then(|last| last.inside('(')) == Some(&[unspaced("->")]);
            match tree.inside('(') {
                // `(':)` becomes `'(:)`.
                Some([only]) if only.text().starts_with('\'') && is_operator(&only.text()[1..]) => {
                    let operator = Tree::parenthesised(vec![Tree::word(&only.text()[1..])]);
                    mended.extend([Tree { spaced, ..Tree::word("'") }, Tree { spaced: false, ..operator }]);
                }
                // GHC 9.0 shows the representations of a function's argument and result.
                _ if tree.is("'GHC.Types.LiftedRep") && after_arrow() => {}
                _ if tree.is("->") => {
                    drop_multiplicity(&mut mended);
                    mended.push(tree);
                }
                _ => mended.push(tree),
            }
        }
        mended
    }

    fn mend_word(&self, word: String) -> String {
        let (marks, name) = word.split_at(word.len() - word.trim_start_matches(['!', '@', '\'']).len());
        let (qualifier, bare) = split_qualifier(name);
        match with_usual_home(name).filter(|_| !self.own_names.contains(name)) {
            Some(qualified) => format!("{marks}{qualified}"),
            // A function to a constraint.
            _ if name == "-=>" => "->".to_owned(),
            _ if name == "GHC.Types.~" || name == "GHC.Types.~~" || qualifier == Some(self.module) => {
                format!("{marks}{bare}")
            }
            _ if matches!(name, "One" | "Many") && !self.own_names.contains(name) => format!("'GHC.Types.{name}"),
            _ => word,
        }
    }
}

fn unspaced(word: &str) -> Tree {
    Tree { spaced: false, ..Tree::word(word) }
}

pub fn is_operator(name: &str) -> bool {
    split_qualifier(name).1.starts_with(|c: char| !c.is_alphanumeric() && !"_([\"'".contains(c))
}

/// A name as it is written where an identifier is expected.
pub fn prefix_form(name: &str) -> String {
    if is_operator(name) { Text(&[Tree::parenthesised(vec![Tree::word(name)])]).to_string() } else { name.to_owned() }
}

fn is_variable(word: &str) -> bool {
    word != "forall" && word != "_" && word.starts_with(|c: char| c.is_lowercase() || c == '_')
}

/// An unpacked field is strict. GHC marks it in one of three ways, the last with a coercion:
/// `{-# UNPACK #-}Int`, `{-# UNPACK #-} !Int` and `! {-# UNPACK #-}(N:Age[0])Age`.
fn without_unpacking(line: &str) -> Option<String> {
    let mut pieces = line.split("{-# UNPACK #-}");
    let mut plain = pieces.next()?.to_owned();
    for piece in pieces {
        let mut piece = piece.strip_prefix(" !").unwrap_or(piece);
        if plain.ends_with("! ") {
            plain.truncate(plain.len() - "! ".len());
            piece = after_coercion(piece)?;
        }
        plain.extend(["!", piece]);
    }
    Some(plain)
}

fn after_coercion(text: &str) -> Option<&str> {
    let mut depth = 0;
    let end = text.strip_prefix('(').and(text.find(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    }))?;
    Some(&text[end + 1..])
}

/// Takes the `%1` or `%(m)` of a linear arrow off the end.
fn drop_multiplicity(before_arrow: &mut Vec<Tree>) {
    let is_multiplicity = |word: &str| word.strip_prefix('%').is_some_and(|rest| !is_operator(rest));
    match &before_arrow[..] {
        [.., sign, group] if sign.is("%") && !group.spaced => before_arrow.truncate(before_arrow.len() - 2),
        [.., word] if is_multiplicity(word.text()) => drop(before_arrow.pop()),
        _ => {}
    }
}

/// How many trees the kind argument at the start takes: one for `@k`, two for `@(f k)` and `@{k}`, else none.
fn kind_argument_length(trees: &[Tree]) -> usize {
    match (trees.first().and_then(|first| first.text().strip_prefix('@')), trees.get(1)) {
        (Some("" | "'"), Some(next)) if !next.spaced && !next.is(",") => 2,
        (Some(name), _) if !name.is_empty() && !is_operator(name) => 1,
        _ => 0,
    }
}

/// Drops kind arguments, and the kinds that GHC writes on both sides of `~`.
pub fn plain(trees: &[Tree]) -> Vec<Tree> {
    let mut kept = Vec::with_capacity(trees.len());
    let mut at = 0;
    while let Some(tree) = trees.get(at) {
        let skipped = kind_argument_length(&trees[at..]);
        let is_beside_tilde = [at.wrapping_sub(1), at + 1].iter().any(|&at| trees.get(at).is_some_and(|it| it.is("~")));
        match &tree.kind {
            _ if skipped > 0 => {}
            TreeKind::Word(_) => kept.push(tree.clone()),
            TreeKind::Group(bracket, inner) => {
                let end = position(inner, "::").filter(|_| is_beside_tilde).unwrap_or(inner.len());
                let stripped = with_stack(|| plain(&inner[..end]));
                // What is left of `(Proxy @k)` needs no parentheses.
                let is_atom = inner.len() > 1 && matches!(&stripped[..], [only] if !is_operator(only.text()));
                let kind = if is_atom && *bracket == '(' {
                    stripped[0].kind.clone()
                } else {
                    TreeKind::Group(*bracket, stripped)
                };
                kept.push(Tree { spaced: tree.spaced, kind });
            }
        }
        at += skipped.max(1);
    }
    kept
}

/// A variable that a `forall` binds.
struct Binder<'t> {
    name: &'t str,
    /// Empty for `Type`.
    kind: &'t [Tree],
    is_inferred: bool,
}

/// The binders of a leading `forall a b.`, and what follows it.
fn split_forall(trees: &[Tree]) -> (Vec<Binder<'_>>, &[Tree]) {
    let dot = trees.iter().position(|tree| tree.text().ends_with('.') || tree.is("->"));
    let Some(dot) = dot.filter(|&dot| trees[0].is("forall") && !trees[dot].is("->")) else {
        return (Vec::new(), trees);
    };
    let binders = trees[1..=dot].iter().filter(|tree| !tree.is(".")).map(|tree| {
        let inner = tree.inside('(').or(tree.inside('{')).unwrap_or(std::slice::from_ref(tree));
        Binder {
            name: inner.first().map_or("", |name| name.text().trim_end_matches('.')),
            kind: inner.get(2..).unwrap_or_default(),
            is_inferred: tree.inside('{').is_some(),
        }
    });
    (binders.collect(), &trees[dot + 1..])
}

/// Drops an outermost `forall` that says nothing new: its variables occur in that order, and their kinds are plain.
/// `bound` names the variables of an enclosing class.
pub fn without_plain_forall<'t>(trees: &'t [Tree], bound: &[&str]) -> &'t [Tree] {
    let (binders, body) = split_forall(trees);
    let is_telling = |word: &str| is_variable(word) || word.contains("TYPE") || word.contains("Unlifted");
    if binders.iter().any(|binder| any_word(binder.kind, is_telling)) || body.first().is_some_and(|it| it.is("forall"))
    {
        return trees;
    }
    let mut occurring: Vec<&str> = Vec::new();
    each_word(body, &mut |word| {
        let word = word.trim_start_matches('!');
        if binders.iter().any(|binder| binder.name == word) && !bound.contains(&word) && !occurring.contains(&word) {
            occurring.push(word);
        }
    });
    let specified: Vec<&str> = binders.iter().filter(|binder| !binder.is_inferred).map(|binder| binder.name).collect();
    if specified.is_empty() || specified == occurring { body } else { trees }
}

/// The type of a value, method or pattern synonym.
pub fn signature(trees: &[Tree], bound: &[&str]) -> String {
    Text(without_plain_forall(&plain(trees), bound)).to_string()
}

/// The type of an instance or of a GADT constructor, in which a kind may select: `forall a. Show a => C @Type [a]`.
pub fn with_head(trees: &[Tree]) -> String {
    let (binders, body) = split_forall(trees);
    let after_arrow = body.iter().rposition(|tree| tree.is("->") || tree.is("=>")).map_or(0, |arrow| arrow + 1);
    let start = trees.len() - body.len() + after_arrow;
    let mut whole = plain(&trees[..start]);
    whole.extend(head(&trees[start..], &binders));
    Text(without_plain_forall(&whole, &[])).to_string()
}

/// The two sides of `forall a. F @Type a = [a]`.
pub fn equation(trees: &[Tree]) -> Option<(Vec<Tree>, Vec<Tree>)> {
    let (binders, body) = split_forall(trees);
    let equals = position(body, "=")?;
    let mut left = head(&body[..equals], &binders);
    // An axiom has no parentheses around its operator.
    if let Some(operator) = left.first_mut().filter(|first| is_operator(first.text())) {
        *operator = Tree::parenthesised(vec![operator.clone()]);
    }
    Some((left, plain(&body[equals + 1..])))
}

/// The head of a data instance, which may start with a `forall`.
pub fn data_instance_head(trees: &[Tree]) -> Vec<Tree> {
    let (binders, body) = split_forall(trees);
    head(body, &binders)
}

/// A class or type applied to arguments. If it applies at some kinds only, as `Compare @Char a b` does, it keeps its
/// kind arguments. Haskell cannot write an inferred one, so there the variables show their kinds instead.
fn head(trees: &[Tree], binders: &[Binder<'_>]) -> Vec<Tree> {
    let (mut kinds, mut at) = (Vec::new(), 0);
    while at < trees.len() {
        let length = kind_argument_length(&trees[at..]);
        kinds.extend((length > 0).then(|| at..at + length));
        at += length.max(1);
    }
    let spellings: Vec<String> = kinds.iter().map(|kind| Text(&trees[kind.clone()]).to_string()).collect();
    let selects = |(at, spelling): (usize, &String)| {
        let kind = spelling.trim_matches(['@', '{', '}']);
        !is_variable(kind) || kind.contains(' ') || spellings[..at].contains(spelling)
    };
    if !spellings.iter().enumerate().any(selects) {
        return plain(trees);
    }
    let has_inferred = spellings.iter().any(|spelling| spelling.starts_with("@{"));
    let mut kept = Vec::new();
    for (at, tree) in trees.iter().enumerate() {
        let kind = kinds.iter().position(|kind| kind.contains(&at));
        match (kind, binders.iter().find(|binder| tree.is(binder.name))) {
            (Some(kind), _) if spellings[kind].starts_with("@{") => {}
            (Some(_), _) if !tree.text().is_empty() => kept.push(tree.clone()),
            (None, Some(binder)) if has_inferred => {
                let kind = if binder.kind.is_empty() { vec![Tree::word(TYPE)] } else { plain(binder.kind) };
                kept.push(Tree::parenthesised([vec![tree.clone(), Tree::word("::")], kind].concat()));
            }
            _ => kept.extend(plain(std::slice::from_ref(tree))),
        }
    }
    kept
}
