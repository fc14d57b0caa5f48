//! Between paths and `file:` URIs.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use super::protocol::Uri;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// `None` unless it names a file by an absolute path.
pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    let path = path_from_bytes(path_bytes(&uri.0, cfg!(windows))?)?;
    path.is_absolute().then_some(path)
}

pub fn uri_of(path: &Path) -> Uri {
    Uri(uri_text(path.as_os_str().as_encoded_bytes(), cfg!(windows)))
}

/// A file name for a document that has no file, such as `untitled:Untitled-1`.
pub fn stand_in_name(uri: &Uri) -> String {
    format!("<{}>", percent_encode(uri.0.as_bytes(), NON_ALPHANUMERIC))
}

fn path_bytes(uri: &str, is_windows: bool) -> Option<Vec<u8>> {
    let rest = uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?.1;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let path: Vec<u8> = percent_decode_str(path).collect();
    match (host, &path[..]) {
        ("" | "localhost", [b'/', drive, b':', rest @ ..]) if is_windows => {
            Some([&[drive.to_ascii_uppercase(), b':'], rest].concat())
        }
        ("" | "localhost", _) => Some(path),
        _ => is_windows.then(|| [b"//", host.as_bytes(), &path].concat()),
    }
}

fn uri_text(path: &[u8], is_windows: bool) -> String {
    if !is_windows {
        return format!("file://{}", percent_encode(path, ESCAPED));
    }
    // Canonical paths start with `\\?\`, or with `\\?\UNC\` on a share.
    let path = String::from_utf8_lossy(path).replace('\\', "/").replacen("//?/UNC/", "//", 1);
    let path = path.strip_prefix("//?/").unwrap_or(&path);
    match path.split_once(':') {
        Some((drive, rest)) => format!("file:///{drive}:{}", percent_encode(rest.as_bytes(), ESCAPED)),
        None => format!("file:{}", percent_encode(path.as_bytes(), ESCAPED)),
    }
}

#[cfg(unix)]
fn path_from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    Some(<std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into())
}

#[cfg(not(unix))]
fn path_from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    Some(Path::new(&String::from_utf8(bytes).ok()?).components().collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path(uri: &str, is_windows: bool) -> Option<String> {
        Some(String::from_utf8(path_bytes(uri, is_windows)?).unwrap())
    }

    #[test]
    fn odd_characters_survive_the_way_there_and_back() {
        let uri = uri_text("/a b/é#%.hs".as_bytes(), false);
        assert_eq!(uri, "file:///a%20b/%C3%A9%23%25.hs");
        assert_eq!(path(&uri, false).unwrap(), "/a b/é#%.hs");
        assert_eq!(path("file://localhost/a b/é.hs", false).unwrap(), "/a b/é.hs");
        assert_eq!((path("untitled:One", false), path("file://elsewhere/A.hs", false)), (None, None));
    }

    #[test]
    fn windows_has_drives_and_shares() {
        assert_eq!(path("file:///c%3A/src/A.hs", true).unwrap(), "C:/src/A.hs");
        assert_eq!(path("file://server/share/A.hs", true).unwrap(), "//server/share/A.hs");
        assert_eq!(uri_text(br"\\?\C:\my src\A.hs", true), "file:///C:/my%20src/A.hs");
        assert_eq!(uri_text(br"\\?\UNC\server\share\A.hs", true), "file://server/share/A.hs");
    }
}
