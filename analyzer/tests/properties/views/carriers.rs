//! Types that carry a `Hub`, each with many ways to write the view that takes it out.

/// A constructor and its fields. Lists and tuples go by the names `:`, `[]` and `(,)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Value(pub &'static str, pub Vec<Value>);

pub struct Carrier {
    pub name: &'static str,
    pub declaration: &'static str,
    /// Ways to define `view`, which all mean `open`.
    pub views: &'static [&'static str],
    /// An expression for `close`.
    pub builder: &'static str,
    pub open: fn(&Value) -> Value,
    pub close: fn(Value) -> Value,
    /// Its values that hold one of these hubs, or none. The view tells no others apart from these.
    pub values: fn(&[Value]) -> Vec<Value>,
}

pub fn leaf(name: &'static str) -> Value {
    Value(name, Vec::new())
}

pub fn truths() -> Vec<Value> {
    vec![leaf("False"), leaf("True")]
}

fn wrap(name: &'static str, inner: Value) -> Value {
    Value(name, vec![inner])
}

/// The last field of the value's only field, or else the hub that stands in for none.
fn inside(value: &Value, constructor: &str, field: usize) -> Value {
    if value.1[0].0 == constructor { value.1[0].1[field].clone() } else { leaf("H0") }
}

fn cons(item: Value, rest: Value) -> Value {
    Value(":", vec![item, rest])
}

pub const CARRIERS: [Carrier; 7] = [
    Carrier {
        name: "Plain",
        declaration: "newtype Plain = Plain { unPlain :: Hub }",
        views: &[
            "view (Plain hub) = hub",
            "view = coerce",
            "view = unPlain",
            "view = \\case Plain hub -> hub",
            "view whole = let Plain hub = whole in hub",
            "view whole = go whole where go (Plain hub) = hub",
            "view whole | Plain hub <- whole = hub",
            "view whole = runIdentity $ coerce whole",
            "view ~(Plain hub) = id $! hub",
        ],
        builder: "coerce",
        open: |value| value.1[0].clone(),
        close: |hub| wrap("Plain", hub),
        values: |hubs| hubs.iter().map(|hub| wrap("Plain", hub.clone())).collect(),
    },
    Carrier {
        name: "Flagged",
        declaration: "data Flagged = Flagged { flag :: Bool, payload :: Hub }",
        views: &[
            "view (Flagged on hub) | on = hub | otherwise = H0",
            "view whole = if flag whole then payload whole else H0",
            "view whole = if | flag whole == False -> H0 | True -> payload whole",
            "view whole = case whole of { Flagged True hub -> hub; _ -> H0 }",
            "view = pick H0 where pick other (Flagged on hub) = bool other hub on",
            "view whole = payload (if not (flag whole) then whole { payload = H0 } else whole)",
        ],
        builder: "(\\hub -> Flagged { payload = hub, flag = 1 < (2 :: Int) })",
        open: |value| if value.1[0].0 == "True" { value.1[1].clone() } else { leaf("H0") },
        close: |hub| Value("Flagged", vec![leaf("True"), hub]),
        values: |hubs| {
            let with = |hub: &Value| {
                truths().into_iter().map(|on| Value("Flagged", vec![on, hub.clone()])).collect::<Vec<_>>()
            };
            hubs.iter().flat_map(with).collect()
        },
    },
    Carrier {
        name: "Optional",
        declaration: "newtype Optional = Optional (Maybe Hub)",
        views: &[
            "view = fromMaybe H0 . coerce",
            "view (Optional hub) = maybe H0 id hub",
            "view (Optional hub) = head (toList hub ++ [H0])",
            "view (Optional hub) = fromJust (hub <|> Just H0)",
            "view (Optional hub) = fromMaybe H0 (do { found <- hub; pure found })",
            "view (Optional hub) = foldr const H0 hub",
        ],
        builder: "(Optional . pure)",
        open: |value| inside(value, "Just", 0),
        close: |hub| wrap("Optional", wrap("Just", hub)),
        values: |hubs| {
            let all = hubs.iter().map(|hub| wrap("Just", hub.clone())).chain([leaf("Nothing")]);
            all.map(|inner| wrap("Optional", inner)).collect()
        },
    },
    Carrier {
        name: "Choice",
        declaration: "newtype Choice = Choice (Either Bool Hub)",
        views: &["view (Choice hub) = either (const H0) id hub", "view (Choice hub) = fromRight H0 (fmap id hub)"],
        builder: "(Choice . Right)",
        open: |value| inside(value, "Right", 0),
        close: |hub| wrap("Choice", wrap("Right", hub)),
        values: |hubs| {
            let all = hubs
                .iter()
                .map(|hub| wrap("Right", hub.clone()))
                .chain(truths().into_iter().map(|it| wrap("Left", it)));
            all.map(|inner| wrap("Choice", inner)).collect()
        },
    },
    Carrier {
        name: "Paired",
        declaration: "newtype Paired = Paired { unPaired :: (Bool, Hub) }",
        views: &[
            "view = snd . unPaired",
            "view = fst . swap . unPaired",
            "view (Paired both) = uncurry (flip const) both",
        ],
        builder: "(Paired . (,) (even (length \"a call\")))",
        open: |value| inside(value, "(,)", 1),
        close: |hub| wrap("Paired", Value("(,)", vec![leaf("True"), hub])),
        values: |hubs| {
            let with =
                |hub: &Value| truths().into_iter().map(|on| Value("(,)", vec![on, hub.clone()])).collect::<Vec<_>>();
            hubs.iter().flat_map(with).map(|inner| wrap("Paired", inner)).collect()
        },
    },
    Carrier {
        name: "Listed",
        declaration: "newtype Listed = Listed [Hub]",
        views: &[
            "view (Listed hubs) = maybe H0 fst (uncons hubs)",
            "view (Listed hubs) = maybe H0 NonEmpty.head (NonEmpty.nonEmpty hubs)",
            "view (Listed hubs) | null hubs = H0 | otherwise = head hubs",
            "view (Listed hubs) = case Seq.viewl (Seq.fromList hubs) of { hub Seq.:< _ -> hub; Seq.EmptyL -> H0 }",
        ],
        builder: "(Listed . (: []))",
        open: |value| inside(value, ":", 0),
        close: |hub| wrap("Listed", cons(hub, leaf("[]"))),
        values: |hubs| {
            let lists = |hub: &Value| [leaf("[]"), cons(leaf("H0"), leaf("[]"))].map(|rest| cons(hub.clone(), rest));
            hubs.iter().flat_map(lists).chain([leaf("[]")]).map(|inner| wrap("Listed", inner)).collect()
        },
    },
    Carrier {
        name: "Layered",
        declaration: "data Layered = Core Hub | Layer Layered",
        views: &[
            "view (Core hub) = hub\nview (Layer rest) = view rest",
            "view = go where go = \\case { Layer rest -> go rest; Core hub -> hub }",
        ],
        builder: "(Layer . Core)",
        open: |value| {
            std::iter::successors(Some(value), |it| it.1.first())
                .find(|it| it.0 == "Core")
                .map_or(leaf("H0"), |it| it.1[0].clone())
        },
        close: |hub| wrap("Layer", wrap("Core", hub)),
        values: |hubs| {
            let layers = |hub: &Value| {
                std::iter::successors(Some(wrap("Core", hub.clone())), |it| Some(wrap("Layer", it.clone()))).take(4)
            };
            hubs.iter().flat_map(layers).collect()
        },
    },
];
