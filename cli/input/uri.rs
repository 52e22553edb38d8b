//! Converts between file paths and URIs, for the language server and SARIF.
//!
//! A network share (`file://host/share`) bypasses `url`, which would rewrite the host's name.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use percent_encoding::{
    AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode,
};
use url::Url;

use super::files;

/// Everything but separators and RFC 3986's unreserved characters. `url` alone leaves some
/// characters unescaped that the RFC forbids in a path, such as `[`.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
/// Some editors do not escape these characters in a path, where `url` would drop or interpret them.
const LEFT_UNESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'#').add(b'?');

/// Returns a canonical path. A document that is not a file, such as an unsaved one, gets a
/// relative path that stands for it.
pub(crate) fn to_path(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else {
        return uri.replace(['/', '\\'], "_").into();
    };
    let url = Url::parse(&utf8_percent_encode(uri, LEFT_UNESCAPED).to_string()).ok();
    // The library names files by strings, so a path that is not UTF-8 must be converted here too.
    let path = match url.filter(|it| !it.has_host()).and_then(|it| it.to_file_path().ok()) {
        Some(path) => path.to_string_lossy().into_owned(),
        None => percent_decode_str(rest).decode_utf8_lossy().into_owned(),
    };
    files::canonical(Path::new(&path))
}

/// Returns a `file:` URI for an absolute path, and a relative reference for a relative one.
pub(crate) fn from_path(path: &Path) -> String {
    const ESCAPED_IN_URL: &AsciiSet = &ESCAPED.remove(b'%');
    let text = path.to_string_lossy();
    let escape =
        |path: &str| utf8_percent_encode(&path.replace(MAIN_SEPARATOR, "/"), ESCAPED).to_string();
    match Url::from_file_path(&*text).ok().filter(|it| !it.has_host()) {
        Some(url) => utf8_percent_encode(url.as_str(), ESCAPED_IN_URL).to_string(),
        // A colon would make the first segment a scheme.
        None if path.is_relative() => escape(&text).replace(':', "%3A"),
        None => format!("file:{}", escape(&text)),
    }
}

#[cfg(all(test, unix))]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("file:///absent/a%20b/%C3%A9.j", "/absent/a b/é.j")]
    #[case("file:///absent/C#/why?/é.j", "/absent/C#/why?/é.j")]
    #[case("file:///c%3A/absent.j", "/c:/absent.j")]
    #[case("file://localhost/absent.j", "/absent.j")]
    #[case("file:/absent.j", "/absent.j")]
    #[case("file://%D0%AF/share/absent.j", "//Я/share/absent.j")]
    #[case("file:///absent/%FF.j", "/absent/\u{FFFD}.j")]
    #[case("untitled:/new/1", "untitled:_new_1")]
    fn a_uri_becomes_a_path(#[case] uri: &str, #[case] path: &str) {
        assert_eq!(to_path(uri).as_os_str(), path);
    }

    #[rstest]
    #[case("/maps/(2) [new] 50%/é#.j", "file:///maps/%282%29%20%5Bnew%5D%2050%25/%C3%A9%23.j")]
    #[case("c:d/50%.j", "c%3Ad/50%25.j")]
    fn a_path_becomes_a_uri(#[case] path: &str, #[case] uri: &str) {
        assert_eq!(from_path(Path::new(path)), uri);
    }
}
