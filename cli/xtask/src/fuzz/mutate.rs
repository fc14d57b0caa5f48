//! Small changes to a file. Most keep tokens and lines whole, so that the mutant gets past the first stages.

use fastrand::Rng;

use super::corpus::{Corpus, Input};

const MAX_INPUT_BYTES: usize = 128 * 1024;

#[rustfmt::skip]
const HASKELL: &[&str] = &[
    "(", ")", "[", "]", "{", "}", "(#", "#)", "[|", "|]", "[q|", "$(", "{-", "-}", "{-#", "#-}", "--", "\"", "\"\"\"", "'",
    "`", ",", ";", "\n", "\n  ", "\t", "\r\n", " _ ", " !", " ~", "@", "..", " | ", " = ", " -> ", " <- ", " => ", " :: ",
    " ~ ", " : ", " - ", ".", "\\", " \\case ", " \\cases ", " case x of ", " if ", " then ", " else ", " let ", " in ",
    " do ", " where ", " forall a. ", " pattern ", " data ", " type ", " family ", " newtype ", " class ", " instance ",
    " deriving ", " module ", " import ", " otherwise ", " () ", " [] ", "{}", "{..}", " 0 ", " -1 ", " 1e999999999 ",
    " 0x ", " 340282366920938463463374607431768211456 ", " '\\1114112' ", " \"a\\  \\b\" ", "#", "λ", "→", "😀", "\u{a0}",
    "\n{-# COMPLETE ", "\n{-# LINE 9 \"x\" #-}\n", "\ninfixr 5 ", "\n> ", "\n>", "\n\\begin{code}\n", "\n\\end{code}\n",
    "\n#if ", "\n#ifdef ", "\n#elif ", "\n#else\n", "\n#endif\n", "\n#define ", "\n#define F(x) x x\n", " F(", "\n#undef ",
    "\n#include ", "\\\n", "/*", "*/", " defined ", " MIN_VERSION_base(4,", " __LINE__ ", " << ", " / ", " && ",
];

#[rustfmt::skip]
const CABAL: &[&str] = &[
    "\n", "\n  ", "\t", "\r\n", ":", ",", "{", "}", "(", ")", "\"", "--", "!", " && ", " || ", " >= ", " ^>= ", " == ", ".*",
    "*", ".", " 99999999999999999999 ", " -any ", "é", "\n  if ", "\n  elif ", "\n  else\n", " impl(ghc ", " flag(", " os(",
    " true ", "\nlibrary ", "\nexecutable x\n", "\ncommon a\n  import: a\n", "\n  import: ", "\nflag ", "\n  default: ",
    "\n  build-depends: ", "\n  hs-source-dirs: ", "\n  ghc-options: ", "\n  mixins: ", "\n  reexported-modules: ", " as ",
];

pub fn mutant(corpus: &Corpus, random: &mut Rng) -> Input {
    let mut input = pick(&corpus.seeds, random).clone();
    let words = if input.extension() == "cabal" { CABAL } else { HASKELL };
    let most = *pick(&[1, 2, 4, 16], random);
    for _ in 0..random.usize(1..=most) {
        let donor = &pick(&corpus.seeds, random).bytes;
        if input.bytes.is_empty() || donor.is_empty() {
            input.bytes.extend(pick(words, random).as_bytes());
            continue;
        }
        input.bytes = match random.usize(..20) {
            0..=6 => rename(&input.bytes, random),
            7..=9 => rearrange(tokens(&input.bytes), &tokens(donor), random),
            10..=14 => rearrange(lines(&input.bytes), &lines(donor), random),
            15..=18 => insert(tokens(&input.bytes), pick(words, random).as_bytes(), random),
            _ => damage(&input.bytes, random),
        };
        input.bytes.truncate(MAX_INPUT_BYTES);
    }
    input
}

/// Drops lines, then tokens, for as long as the input still fails.
pub fn shrink(mut input: Input, fails: impl Fn(&Input) -> bool) -> Input {
    for split in [lines, tokens] {
        let whole = input.bytes.clone();
        let mut pieces = split(&whole);
        let mut length = pieces.len();
        while length > 0 {
            let mut start = 0;
            while start + length <= pieces.len() {
                let bytes = [&pieces[..start], &pieces[start + length..]].concat().concat();
                let smaller = Input { path: input.path.clone(), bytes };
                if fails(&smaller) {
                    pieces.drain(start..start + length);
                    input = smaller;
                } else {
                    start += length;
                }
            }
            length /= 2;
        }
    }
    input
}

fn pick<'i, T>(items: &'i [T], random: &mut Rng) -> &'i T {
    &items[random.usize(..items.len())]
}

fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

fn is_symbol(byte: u8) -> bool {
    b"!#$%&*+./<=>?@\\^|-~:".contains(&byte)
}

fn tokens(bytes: &[u8]) -> Vec<&[u8]> {
    let are_joined = |&left: &u8, &right: &u8| {
        is_letter(left) && is_letter(right) || is_symbol(left) && is_symbol(right) || left == b' ' && right == b' '
    };
    bytes.chunk_by(are_joined).collect()
}

/// Puts one name for another of its kind, which keeps the syntax and upsets scopes and types.
fn rename(bytes: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut tokens = tokens(bytes);
    let is_of_kind = *pick(&[u8::is_ascii_uppercase, u8::is_ascii_uppercase, u8::is_ascii_lowercase], random);
    let names: Vec<usize> = (0..tokens.len()).filter(|&at| is_of_kind(&tokens[at][0])).collect();
    if let (Some(&old), Some(&new)) = (random.choice(&names), random.choice(&names)) {
        tokens[old] = tokens[new];
    }
    tokens.concat()
}

fn rearrange<'b>(mut pieces: Vec<&'b [u8]>, donor: &[&'b [u8]], random: &mut Rng) -> Vec<u8> {
    let mut some_of = |count: usize| {
        let start = random.usize(..count);
        start..count.min(start + random.usize(1..=6))
    };
    let (here, there, given) = (some_of(pieces.len()), some_of(pieces.len()), some_of(donor.len()));
    let (replaced, new) = match random.usize(..12) {
        0..=2 => (here, Vec::new()),
        3..=5 => (here.start..here.start, pieces[there].to_vec()),
        6 | 7 => (here, pieces[there].to_vec()),
        8..=10 => (here.start..here.start, donor[given].to_vec()),
        _ => (here.clone(), pieces[here].repeat(*pick(&[2, 3, 30, 300], random))),
    };
    pieces.splice(replaced, new);
    pieces.concat()
}

fn insert<'b>(mut tokens: Vec<&'b [u8]>, word: &'b [u8], random: &mut Rng) -> Vec<u8> {
    let at = random.usize(..tokens.len());
    let count = if random.usize(..30) == 0 { *pick(&[10, 3000], random) } else { 1 };
    tokens.splice(at..at + random.usize(..=1), std::iter::repeat_n(word, count));
    tokens.concat()
}

fn damage(bytes: &[u8], random: &mut Rng) -> Vec<u8> {
    let (before, after) = bytes.split_at(random.usize(..bytes.len()));
    match random.usize(..4) {
        0 => before.to_vec(),
        1 => [before, &[random.u8(..)], &after[1..]].concat(),
        2 => [before, &after[1..]].concat(),
        _ => String::from_utf8_lossy(bytes).replace('\n', "\r\n").into_bytes(),
    }
}
