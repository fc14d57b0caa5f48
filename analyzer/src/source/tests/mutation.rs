//! Seeded random input. Set `PSLINT_FUZZ_ROUNDS` for a longer run.

use super::try_prepare;
use crate::source::{Prepared, decode};
use crate::span::Span;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "\n", "\n", "\r\n", " ", " ", "A", "B", "F", "F(", "x", "é", "😀", "(", ")", ",", "'", "\"", "\\", "\\\n", "/*", "*/",
    "0", "1", "0x", "64", "9223372036854775808", "<<", "/", "%", "-", "!", "?", ":", "&&", "||", "<", "#", "defined",
    "\n#if ", "\n#ifdef ", "\n#elif ", "\n#else", "\n#endif", "\n#define A ", "\n#define B ", "\n#define F(x) ",
    "\n#define ", "\n#undef A", "\n#include ", "\n#include \"a.h\"\n", "\n#include <gone.h>\n", "\n#pragma once\n",
    "__LINE__", "__FILE__", "MIN_VERSION_text(1,2,3)", "\n> ", "\n\\begin{code}\n", "\n\\end{code}\n", "{-", "-}", "--",
    "{-# LANGUAGE ", "{-# OPTIONS_GHC -D", "#-}",
];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn text(&mut self) -> String {
        (0..self.below(60)).map(|_| PIECES[self.below(PIECES.len())]).collect()
    }
}

fn rounds() -> usize {
    std::env::var("PSLINT_FUZZ_ROUNDS").map_or(3000, |rounds| rounds.parse().unwrap())
}

fn check_spans(prepared: &Prepared) {
    let text = &prepared.file.text;
    let problems = prepared.problems.iter().map(|(span, _)| span);
    assert!(problems.chain(&prepared.inactive).all(|span| text.get(span.range()).is_some()), "{text:?}");
    let mut previous_start = 0;
    for (start, character) in prepared.code().char_indices() {
        let span = Span::new(start as u32, (start + character.len_utf8()) as u32);
        let in_file = prepared.to_file(span);
        assert!(text.get(in_file.range()).is_some() && in_file.start >= previous_start, "{text:?}");
        previous_start = in_file.start;
        if prepared.is_verbatim(span) && character != ' ' {
            assert_eq!(text[in_file.range()], prepared.code()[span.range()], "{text:?}");
            assert!(!prepared.crosses_conditional(span), "{text:?}");
        }
        let whole = Span::new(0, prepared.code().len() as u32);
        assert!(!prepared.is_guessed(span) || prepared.is_guessed(whole), "{text:?}");
    }
}

#[test]
fn any_text_prepares_to_code_that_maps_back() {
    let mut random = Random(1);
    let mut prepared_count = 0;
    for round in 0..rounds() {
        let (module, header) = (random.text(), random.text());
        let path = if round % 4 == 0 { "/M.lhs" } else { "/M.hs" };
        if let Ok(prepared) = try_prepare(&[(path, &module), ("/a.h", &header)], "-cpp") {
            check_spans(&prepared);
            prepared_count += 1;
        }
    }
    assert!(prepared_count > rounds() / 2);
}

#[test]
fn any_bytes_that_decode_encode_to_themselves() {
    const BYTES: &[u8] = b"aaa\n\n\r\0\xEF\xBB\xBF\xFF\xFE\xC3\xA9\xD8\xDC\xF4\x8F";
    let mut random = Random(2);
    for _ in 0..rounds() {
        let bytes: Vec<u8> = (0..random.below(12)).map(|_| BYTES[random.below(BYTES.len())]).collect();
        if let Ok(file) = decode(bytes.clone()) {
            assert_eq!(file.encode(&file.text).unwrap(), bytes);
        }
    }
}
