//! Cabal's notation for ranges of versions, such as `>= 1.2 && < 2 || ^>= { 3.1, 4.0 }`.

use super::scanner::Scanner;
use crate::version::{Range, parse_version};

/// No text at all allows any version.
pub fn parse_range(text: &str) -> Option<Range> {
    let mut scanner = Scanner::new(text);
    if scanner.is_done() {
        return Some(Range::any());
    }
    scan_range(&mut scanner).filter(|_| scanner.is_done())
}

pub fn scan_range(scanner: &mut Scanner<'_>) -> Option<Range> {
    let mut alternatives = Vec::new();
    loop {
        let mut range = scan_simple(scanner)?;
        while scanner.eat("&&") {
            range = range.intersect(&scan_simple(scanner)?);
        }
        alternatives.push(range);
        if !scanner.eat("||") {
            return Some(Range::union(alternatives));
        }
    }
}

fn scan_simple(scanner: &mut Scanner<'_>) -> Option<Range> {
    if scanner.eat("(") {
        return scanner.closed(scan_range);
    }
    if scanner.eat("-any") {
        return Some(Range::any());
    }
    if scanner.eat("-none") {
        return Some(Range::union([]));
    }
    let operator = scanner.take_while(|c| matches!(c, '^' | '<' | '>' | '='));
    if !scanner.eat("{") {
        return scan_bound(operator, scanner);
    }
    let mut alternatives = vec![scan_bound(operator, scanner)?];
    while scanner.eat(",") {
        alternatives.push(scan_bound(operator, scanner)?);
    }
    scanner.expect("}").map(|()| Range::union(alternatives))
}

fn scan_bound(operator: &str, scanner: &mut Scanner<'_>) -> Option<Range> {
    let text = scanner.take_while(|c| c.is_ascii_digit() || matches!(c, '.' | '*'));
    if let ("==", Some(prefix)) = (operator, text.strip_suffix(".*")) {
        return Some(Range::series(&parse_version(prefix)?));
    }
    let version = parse_version(text)?;
    Some(match operator {
        "==" => Range::exactly(&version),
        ">=" => Range::at_least(&version),
        ">" => Range::above(&version),
        "<" => Range::below(&version),
        "<=" => Range::at_most(&version),
        "^>=" => Range::compatible_with(&version),
        _ => return None,
    })
}
