//! Reads the protocol's messages from a stream, and goes on after a malformed one.
//!
//! `lsp_server` has a reader too, but it ends at the first bad message and trusts any `Content-Length`.

use std::io::{self, BufRead, Read};

use lsp_server::{ErrorCode, Message};
use pslint_analyzer::files::MAX_FILE_SIZE;
use serde_json::Value;

/// Room for the largest source file, with its characters escaped.
const MAX_MESSAGE_BYTES: u64 = 2 * MAX_FILE_SIZE;
/// A value of two bytes can take several hundred in memory.
const MAX_MESSAGE_VALUES: usize = 1_000_000;
const MAX_HEADER_LINE_BYTES: u64 = 8 * 1024;
const LENGTH_HEADER: &str = "content-length:";

/// Why some bytes were no message.
#[derive(Debug)]
pub struct Malformed {
    /// Null unless it could be made out.
    pub id: Value,
    pub code: ErrorCode,
    pub reason: String,
}

pub type Incoming = Result<Message, Malformed>;

/// `None` at the end of the stream.
pub fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let unparsed = |reason: String| Some(Err(Malformed { id: Value::Null, code: ErrorCode::ParseError, reason }));
    let Some(length) = read_header(input)? else { return unparsed("the header gives no Content-Length".to_owned()) };
    if length > MAX_MESSAGE_BYTES {
        io::copy(&mut input.take(length), &mut io::sink()).ok()?;
        return unparsed(format!("the message is larger than the limit of {} MiB", MAX_MESSAGE_BYTES >> 20));
    }
    let mut body = Vec::new();
    if input.take(length).read_to_end(&mut body).ok()? as u64 != length {
        return None;
    }
    if count_values(&body) > MAX_MESSAGE_VALUES {
        return unparsed(format!("the message holds more than the limit of {MAX_MESSAGE_VALUES} JSON values"));
    }
    // An editor's buffer can hold bytes that are not UTF-8. To refuse the message would leave its edit out.
    match serde_json::from_str(&String::from_utf8_lossy(&body)) {
        Ok(value) => Some(classify(value)),
        Err(error) => unparsed(format!("the message is not JSON: {error}")),
    }
}

/// Reads up to the next empty line, and returns the length that was given, if any.
fn read_header(input: &mut impl BufRead) -> Option<Option<u64>> {
    let (mut length, mut is_empty) = (None, true);
    loop {
        let mut line = Vec::new();
        input.take(MAX_HEADER_LINE_BYTES).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // The body of a message that had no length ends on the line of the next header.
        if let Some((_, number)) = line.rsplit_once(LENGTH_HEADER) {
            length = number.trim().parse().ok();
        }
        match line.as_str() {
            "\r\n" | "\n" if is_empty => {}
            "\r\n" | "\n" => return Some(length),
            _ => is_empty = false,
        }
    }
}

/// Every value but the outermost follows a comma or an opening bracket.
fn count_values(json: &[u8]) -> usize {
    let (mut count, mut is_in_string, mut bytes) = (1, false, json.iter());
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => is_in_string = !is_in_string,
            b',' | b'[' | b'{' if !is_in_string => count += 1,
            _ => {}
        }
    }
    count
}

fn classify(value: Value) -> Incoming {
    let id = value.get("id").filter(|id| !id.is_null()).cloned();
    let message = match (value.get("method"), &id) {
        (Some(_), Some(_)) => serde_json::from_value(value).map(Message::Request),
        (Some(_), None) => serde_json::from_value(value).map(Message::Notification),
        (None, _) => serde_json::from_value(value).map(Message::Response),
    };
    message.map_err(|error| Malformed {
        id: id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default(),
        code: ErrorCode::InvalidRequest,
        reason: format!("the message is no request, notification or response: {error}"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const EXIT: &str = "Content-Length: 17\r\n\r\n{\"method\":\"exit\"}";

    /// The method of each message, or the code of its error.
    fn read_all(stream: impl Read) -> Vec<String> {
        let mut stream = io::BufReader::new(stream);
        let describe = |incoming: Incoming| match incoming {
            Ok(Message::Notification(notification)) => notification.method,
            Ok(other) => panic!("{other:?}"),
            Err(malformed) => format!("{:?}", malformed.code),
        };
        std::iter::from_fn(|| read(&mut stream)).map(describe).collect()
    }

    #[test]
    fn the_message_after_a_malformed_one_is_read() {
        for (before, error) in [
            ("Content-Length: 3\r\n\r\n{{{", "ParseError"),
            ("Content-Length: 2\r\n\r\n[]", "InvalidRequest"),
            ("Content-Length: many\r\n\r\n{}", "ParseError"),
            ("Content-Type: text\r\n\r\n{\"method\":\"lost\"}", "ParseError"),
        ] {
            assert_eq!(read_all(format!("{before}{EXIT}").as_bytes()), [error, "exit"], "{before}");
        }
    }

    #[test]
    fn values_are_limited_but_commas_in_a_text_are_not() {
        let items = "0,".repeat(MAX_MESSAGE_VALUES);
        for (params, answer) in [(format!("[{items}0]"), "ParseError"), (format!(r#"["\"{items}"]"#), "many")] {
            let body = format!(r#"{{"method":"many","params":{params}}}"#);
            let stream = format!("Content-Length: {}\r\n\r\n{body}{EXIT}", body.len());
            assert_eq!(read_all(stream.as_bytes()), [answer, "exit"]);
        }
    }

    #[test]
    fn a_message_past_the_limit_is_skipped_and_a_cut_one_ends_the_stream() {
        let header = format!("Content-Length: {}\r\n\r\n", MAX_MESSAGE_BYTES + 1);
        let huge = header.as_bytes().chain(io::repeat(b' ').take(MAX_MESSAGE_BYTES + 1));
        assert_eq!(read_all(huge.chain(EXIT.as_bytes())), ["ParseError", "exit"]);
        assert_eq!(read_all(&EXIT.as_bytes()[..EXIT.len() - 1]), [""; 0]);
    }
}
