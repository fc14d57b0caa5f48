//! Turns the entries of an interface into Haskell declarations, one a line, with no definitions.

use rustc_hash::FxHashMap;

use super::interface::{Entry, Interface};
use super::notation::{self, CONSTRAINT, Notation, TYPE, is_operator, plain, prefix_form};
use super::trees::{self, Text, Tree, any_word, position};
use crate::library::text::split_qualifier;

/// Marks a type whose constructors are not known here. Plain `data T` is empty.
pub const ABSTRACT: &str = " :: GHC.Prim.CONSTRAINT";

/// A family whose instances spell out a whole data type again. No verdict needs them, and they are very long.
const GENERIC_REPRESENTATIONS: [&str; 2] = ["Rep", "Rep1"];

pub struct Instance {
    /// The class or family, unqualified.
    pub name: String,
    pub is_orphan: bool,
    pub declaration: String,
}

pub struct Converter<'c> {
    notation: Notation<'c>,
    types: FxHashMap<&'c str, &'c str>,
    /// The right-hand sides of `type T :: K`.
    kinds: FxHashMap<&'c str, &'c str>,
    /// The right-hand sides of `pattern P {a, b}`.
    synonym_fields: FxHashMap<&'c str, &'c str>,
}

/// The name that an entry or member declares, as it is printed, and the text after it.
fn after_keyword<'t>(line: &'t str, keyword: &str) -> Option<(&'t str, &'t str)> {
    line.strip_prefix(keyword)?.strip_prefix(' ')?.split_once(' ')
}

fn kind_signature(line: &str) -> Option<(&str, &str)> {
    after_keyword(line, "type").and_then(|(name, rest)| Some((name, rest.strip_prefix(":: ")?)))
}

pub fn unparenthesised(name: &str) -> &str {
    let operator = name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    operator.filter(|operator| is_operator(operator) && !operator.starts_with(',')).unwrap_or(name)
}

/// Lists, tuples and equality belong to the language, so no module declares or exports them.
pub fn is_syntax(name: &str) -> bool {
    name.starts_with(['(', '[']) || matches!(name, ":" | "->" | "~" | "~~" | "Solo#")
}

/// The first word of each constructor of a data declaration.
fn constructor_names<'t>(entry: &Entry<'t>) -> Vec<&'t str> {
    if !entry.line.starts_with("data ") && !entry.line.starts_with("newtype ") {
        return Vec::new();
    }
    let alternatives = entry.line.split(" = ").skip(1).flat_map(|constructors| constructors.split(" | "));
    let members = entry.members().map(|line| line.trim_start_matches(['=', '|', ' ']));
    alternatives.chain(members).filter_map(|constructor| constructor.split(' ').next()).collect()
}

fn block(items: &[String]) -> String {
    if items.is_empty() { " where {}".to_owned() } else { format!(" where {{ {} }}", items.join("; ")) }
}

impl<'c> Converter<'c> {
    pub fn new(module: &'c str, interface: &Interface<'c>) -> Converter<'c> {
        let lines = interface.entries.iter().flat_map(|entry| [entry.line].into_iter().chain(entry.members()));
        let kinds: FxHashMap<&str, &str> = lines.filter_map(kind_signature).collect();
        let types = kinds.keys().map(|name| split_qualifier(name).1);
        // GHCi lists `TYPE` without a qualifier wherever it is exported.
        let types = types.filter(|&name| name != "TYPE" || module == "GHC.Prim");
        let own_names = types.chain(interface.entries.iter().flat_map(constructor_names)).collect();
        let fields = interface.entries.iter().filter_map(|entry| after_keyword(entry.line, "pattern"));
        let synonym_fields = fields.filter(|(_, rest)| rest.starts_with('{')).collect();
        Converter { notation: Notation { module, own_names }, types: interface.types(), kinds, synonym_fields }
    }

    /// No lines for an entry that states no fact, and `None` for one that is not understood.
    pub fn declare(&self, entry: &Entry<'_>, is_wanted_value: &dyn Fn(&str) -> bool) -> Option<Vec<String>> {
        let (first, rest) = entry.line.split_once(' ').unwrap_or((entry.line, ""));
        match first {
            "type" if rest.starts_with("role ") || kind_signature(entry.line).is_some() => Some(Vec::new()),
            "data" | "newtype" | "type" | "class" => self.declare_type(entry),
            "pattern" => self.declare_synonym(entry.line),
            _ if rest.starts_with(":: ") && is_wanted_value(unparenthesised(first)) => {
                Some(vec![self.signature(entry.line, &[])?])
            }
            _ => Some(Vec::new()),
        }
    }

    fn signature(&self, line: &str, bound: &[&str]) -> Option<String> {
        let trees = self.notation.read(line)?;
        Some(format!("{} :: {}", Text(trees.get(..1)?), notation::signature(trees.get(2..)?, bound)))
    }

    fn declare_type(&self, entry: &Entry<'_>) -> Option<Vec<String>> {
        let is_data = entry.line.starts_with("data ") || entry.line.starts_with("newtype ");
        let continued = entry.joined_members().into_iter().filter(|line| is_data && line.starts_with(['=', '|']));
        let line = continued.fold(entry.line.to_owned(), |line, more| format!("{line} {more}"));
        let name = declared_name(&line);
        if name.as_deref().is_some_and(|name| is_syntax(split_qualifier(unparenthesised(name)).1)) {
            return Some(Vec::new());
        }
        let trees = self.notation.read(&line)?;
        let mut lines = Vec::new();
        let declaration = match (trees.first()?.text(), trees.get(1)?.text()) {
            ("class", _) => self.class(&trees, entry, &mut lines)?,
            ("type", "family") => self.type_family(&trees, entry)?,
            ("type", second) if second != "data" => {
                // GHC adds the kind after the right-hand side, unless it is `Type`.
                Text(&plain(&trees[..position(&trees, "::").unwrap_or(trees.len())])).to_string()
            }
            _ => self.data(&trees, entry)?,
        };
        lines.extend(name.map_or(Some(None), |name| self.kind_of(&name, &trees))?);
        lines.push(declaration);
        Some(lines)
    }

    /// The signature `type T :: K`, unless the kind is that which its declaration has by default.
    fn kind_of(&self, name: &str, declaration: &[Tree]) -> Option<Option<String>> {
        let Some(kind) = self.kinds.get(name) else { return Some(None) };
        // Here a bare `Type` is taken for the kind even beside a type of that name, which GHC 9.0 prints alike.
        let in_kinds = Notation {
            module: "",
            own_names: self.notation.own_names.iter().copied().filter(|&it| it != "Type").collect(),
        };
        let kind = Text(&plain(&in_kinds.read(kind)?)).to_string();
        let result = if declaration[0].is("class") { CONSTRAINT } else { TYPE };
        let default = format!("{}{result}", format!("{TYPE} -> ").repeat(parameters(&plain(declaration)).len()));
        let signature = self.notation.read(&format!("type {name} :: {kind}"))?;
        Some((kind != default).then(|| Text(&signature).to_string()))
    }

    fn data(&self, trees: &[Tree], entry: &Entry<'_>) -> Option<String> {
        let end = trees.iter().position(|tree| tree.is("=") || tree.is("where")).unwrap_or(trees.len());
        let mut text = match trees[1].is("instance") {
            true => format!("{} {}", Text(&trees[..2]), Text(&notation::data_instance_head(trees.get(2..end)?))),
            // A datatype context changes no verdict.
            false => match position(&trees[..end], "=>") {
                Some(arrow) => format!("{} {}", trees[0].text(), Text(&plain(&trees[arrow + 1..end]))),
                None => Text(&plain(&trees[..end])).to_string(),
            },
        };
        match trees.get(end).map(Tree::text) {
            Some("where") => {
                let signatures = entry.joined_members().into_iter().filter(|line| line.split(' ').nth(1) == Some("::"));
                let constructor = |line: String| {
                    let trees = self.notation.read(&line)?;
                    Some(format!("{} :: {}", Text(trees.get(..1)?), notation::with_head(trees.get(2..)?)))
                };
                text += &block(&signatures.map(constructor).collect::<Option<Vec<_>>>()?);
            }
            Some(_) => text += &format!(" {}", Text(&plain(&trees[end..]))),
            None => {}
        }
        Some(text)
    }

    fn type_family(&self, trees: &[Tree], entry: &Entry<'_>) -> Option<String> {
        let head = family_head(trees);
        if position(trees, "where").is_none() {
            return Some(Text(&head).to_string());
        }
        let equation = |line: &str| {
            let (left, right) = notation::equation(&self.notation.read(line)?)?;
            Some(format!("{} = {}", Text(&left), Text(&right)))
        };
        let equations = entry.members().filter(|line| !line.starts_with("axiom ")).map(equation);
        Some(format!("{}{}", Text(&head), block(&equations.collect::<Option<Vec<_>>>()?)))
    }

    /// The kind signatures of its families go to `before`.
    fn class(&self, trees: &[Tree], entry: &Entry<'_>, before: &mut Vec<String>) -> Option<String> {
        let head = plain(&trees[..position(trees, "where").unwrap_or(trees.len())]);
        let bound = parameters(&head);
        let mut members = Vec::new();
        for line in entry.members() {
            match line.split_once(' ') {
                Some(("type" | "data", rest)) if rest.starts_with("family ") => {
                    let trees = self.notation.read(line)?;
                    before.extend(self.kind_of(&declared_name(line)?, &trees)?);
                    let head = family_head(&trees);
                    members.push(format!("{} {}", head.first()?.text(), Text(head.get(2..)?)));
                }
                Some((_, rest)) if rest.starts_with(":: ") => members.push(self.signature(line, &bound)?),
                _ => {}
            }
        }
        Some(format!("{}{}", Text(&head), if members.is_empty() { String::new() } else { block(&members) }))
    }

    /// `pattern P a <- _` is one-way, and `pattern P a = _` has a builder.
    fn declare_synonym(&self, line: &str) -> Option<Vec<String>> {
        let (printed, rest) = after_keyword(line, "pattern")?;
        let Some(ty) = rest.strip_prefix(":: ") else { return Some(Vec::new()) };
        let (name, ty) = (unparenthesised(printed), plain(&self.notation.read(ty)?));
        let arity = self.matcher_arity(name).unwrap_or_else(|| ty.iter().filter(|tree| tree.is("->")).count());
        let left = match self.synonym_fields.get(printed) {
            Some(fields) => {
                let fields: Vec<String> = fields.trim_matches(['{', '}']).split(", ").map(prefix_form).collect();
                format!("{printed} {{ {} }}", fields.join(", "))
            }
            None if is_operator(name) && arity == 2 => format!("a {name} b"),
            None => (1..=arity).fold(printed.to_owned(), |left, number| format!("{left} a{number}")),
        };
        // Without its first `forall`, the second would bind the universal variables.
        let has_existentials = ty.iter().skip(1).any(|tree| tree.is("forall"));
        let ty = Text(if has_existentials { &ty } else { notation::without_plain_forall(&ty, &[]) });
        let direction = if self.compiler_made("$b", name).is_some() { "=" } else { "<-" };
        Some(vec![format!("pattern {printed} :: {ty}"), format!("pattern {left} {direction} _")])
    }

    fn compiler_made(&self, prefix: &str, synonym: &str) -> Option<&'c str> {
        let name = format!("{prefix}{synonym}");
        self.types.get(name.as_str()).or_else(|| self.types.get(format!("({name})").as_str())).copied()
    }

    /// The type does not tell how many of its arrows are arguments, but the matcher's does:
    /// `$mP :: T -> (a -> b -> r) -> ((# #) -> r) -> r`.
    fn matcher_arity(&self, synonym: &str) -> Option<usize> {
        let matcher = trees::read(self.compiler_made("$m", synonym)?)?;
        let on_success = matcher.rsplit(|tree| tree.is("->")).nth(2)?.first()?.inside('(')?;
        let arguments: Vec<&[Tree]> = on_success.rsplit(|tree| tree.is("->")).skip(1).collect();
        let is_nothing =
            |argument: &[Tree]| ["(# #)", "Void#"].iter().any(|it| Text(argument).to_string().ends_with(it));
        Some(if matches!(arguments[..], [only] if is_nothing(only)) { 0 } else { arguments.len() })
    }

    pub fn class_instance(&self, dictionary: &str, is_orphan: bool) -> Option<Instance> {
        let ty = self.types.get(dictionary).or_else(|| self.types.get(format!("({dictionary})").as_str()))?;
        let trees = self.notation.read(ty)?;
        let plain = plain(&trees);
        let head =
            plain.rsplit(|tree| tree.is("=>") || tree.text().ends_with('.') && !is_operator_word(tree)).next()?;
        Some(Instance {
            name: applied_name(head)?,
            is_orphan,
            declaration: format!("instance {}", notation::with_head(&trees)),
        })
    }

    /// A data instance leaves its constructors to the declarations of its module.
    pub fn family_instance(&self, axiom: &str) -> Option<Instance> {
        let (left, right) = notation::equation(&self.notation.read(self.types.get(axiom)?)?)?;
        let name = applied_name(&left)?;
        let is_own = |word: &str| self.notation.own_names.contains(word.trim_start_matches('\''));
        let is_orphan = !any_word(&left, |word| is_own(word) || is_operator(word) && is_own(&format!("({word})")));
        let is_generic = GENERIC_REPRESENTATIONS.contains(&name.as_str())
            && (left[0].text().contains("Generics.") || self.notation.module == "GHC.Generics");
        let (left, right) = (Text(&left), Text(&right).to_string());
        let declaration = match right {
            _ if right.starts_with("R:") => format!("data instance {left}{ABSTRACT}"),
            _ if is_generic => format!("type instance {left} = _"),
            _ => format!("type instance {left} = {right}"),
        };
        Some(Instance { name, is_orphan, declaration })
    }
}

/// An operator such as `GHC.Generics.:.:` or `Data.Functor..`, as against the `a.` that ends a `forall`.
fn is_operator_word(tree: &Tree) -> bool {
    is_operator(tree.text()) && (tree.spaced || !tree.is("."))
}

/// The unqualified class or family of `C a b`, `(<=) a b` or `a <= b`.
fn applied_name(head: &[Tree]) -> Option<String> {
    let infix =
        head.iter().skip(1).find(|tree| tree.spaced && is_operator(tree.text()) && !tree.text().starts_with('@'));
    let first = infix.or(head.first())?;
    let name = first.inside('(').map_or(Some(first), <[Tree]>::first)?.text();
    Some(split_qualifier(name).1.to_owned()).filter(|name| !name.is_empty())
}

/// A declaration from its name on.
fn from_name(declaration: &[Tree]) -> &[Tree] {
    let end = declaration.iter().position(|tree| ["=", "where", "|", "::"].contains(&tree.text()));
    let head = &declaration[..end.unwrap_or(declaration.len())];
    let keywords = head.iter().take_while(|tree| ["data", "newtype", "type", "class", "family"].contains(&tree.text()));
    &head[head.iter().rposition(|tree| tree.is("=>")).map_or(keywords.count(), |arrow| arrow + 1)..]
}

/// As GHC prints it, or `None` for an instance.
fn declared_name(line: &str) -> Option<String> {
    let trees = trees::read(line)?;
    let name = from_name(&trees).first().filter(|name| !name.is("instance"))?;
    Some(name.inside('(').map_or_else(|| name.text().to_owned(), |inner| format!("({})", Text(inner))))
}

fn parameters(declaration: &[Tree]) -> Vec<&str> {
    let names = without_flavour(from_name(declaration)).iter().skip(1);
    names.map(|tree| tree.inside('(').and_then(<[Tree]>::first).unwrap_or(tree).text()).collect()
}

/// GHC ends the first line of a family with a word for its sort.
fn without_flavour(trees: &[Tree]) -> &[Tree] {
    match trees {
        [head @ .., last] if ["open", "built-in"].contains(&last.text()) => head,
        [head @ .., closed, _, last] if closed.is("closed") && last.is("abstract") => head,
        _ => trees,
    }
}

/// The first line of a family. A kind variable that the result determines is left out, as its binder is.
fn family_head(trees: &[Tree]) -> Vec<Tree> {
    let mut head = plain(without_flavour(trees));
    // GHC 9.6 puts the `where` of an injective family too early.
    head.retain(|tree| !tree.is("where"));
    let visible: Vec<String> = parameters(&head).into_iter().map(str::to_owned).collect();
    if let Some(equals) = position(&head, "=") {
        let annotation = head.split_off(equals);
        let determined = annotation.iter().skip_while(|tree| !tree.is("->")).map(Tree::text);
        let determined: Vec<&str> = determined.filter(|&name| visible.iter().any(|it| it == name)).collect();
        if !determined.is_empty() {
            head.push(Tree::word(format!("= result | result -> {}", determined.join(" "))));
        }
    }
    head
}

/// `infixr 5 :|` or ``infixl 7 `div` ``, and the name that it is about.
pub fn fixity(printed: &str) -> Option<(&str, String)> {
    let (fixity, name) = printed.trim().rsplit_once(' ')?;
    let name = split_qualifier(name.trim_matches('`')).1;
    Some((name, if is_operator(name) { format!("{fixity} {name}") } else { format!("{fixity} `{name}`") }))
}

/// The pragma for `[P, Q] :: T`.
pub fn complete_set(printed: &str) -> Option<String> {
    let (members, ty) = printed
        .split_once("] :: ")
        .map_or((printed.strip_suffix(']'), None), |(members, ty)| (Some(members), Some(ty)));
    let unqualified_syntax =
        |name: &str| prefix_form(Some(split_qualifier(name).1).filter(|it| is_syntax(it)).unwrap_or(name));
    let members: Vec<String> = members?.strip_prefix('[')?.split(", ").map(unqualified_syntax).collect();
    let restriction = ty.map(|ty| format!(" :: {}", unqualified_syntax(ty))).unwrap_or_default();
    Some(format!("{{-# COMPLETE {}{restriction} #-}}", members.join(", ")))
}
