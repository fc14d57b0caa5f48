//! Turns a panic into a message, so that a defect costs one file and is reported once.

use std::panic::{self, AssertUnwindSafe};

/// Stops panics from printing themselves, unless `PSLINT_BACKTRACE` is set.
pub fn silence() {
    if std::env::var_os("PSLINT_BACKTRACE").is_none() {
        panic::set_hook(Box::new(|_| {}));
    }
}

pub fn catch<R>(work: impl FnOnce() -> R) -> Result<R, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        format!("internal error, which is a defect in pslint: {message}")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_its_message() {
        assert_eq!(catch(|| 1), Ok(1));
        assert!(catch(|| panic!("plain")).unwrap_err().ends_with("pslint: plain"));
        assert!(catch(|| panic!("number {}", std::hint::black_box(7))).unwrap_err().ends_with("pslint: number 7"));
    }
}
