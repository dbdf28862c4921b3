//! Who may come in. Any web page can send requests to this machine, and any user of the machine can connect.

use hyper::header::{HOST, HeaderMap, HeaderValue, ORIGIN};

use crate::error::Fatal;

/// Nothing is loaded from elsewhere, no script or style stands inline, and no other page can frame this one.
const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("cache-control", "no-store"),
];

pub(crate) struct Door {
    port: u16,
    secret: String,
}

impl Door {
    pub(crate) fn new(port: u16) -> Result<Self, Fatal> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes)
            .map_err(|error| Fatal::new(format!("cannot make a secret: {error}")))?;
        Ok(Self {
            port,
            secret: format!("{:032x}", u128::from_le_bytes(bytes)),
        })
    }

    /// The secret is the first part of the path, so each of the page's relative addresses carries it.
    pub(crate) fn url(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.secret)
    }

    /// The part of the path after the secret, if the request may come in.
    pub(super) fn admit<'p>(&self, headers: &HeaderMap, path: &'p str) -> Option<&'p str> {
        // A foreign name that has been pointed at this machine shows in the Host.
        let host = headers.get(HOST)?.to_str().ok()?;
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        if !matches!(name, "127.0.0.1" | "localhost") || port != self.port.to_string() {
            return None;
        }
        if headers
            .get_all(ORIGIN)
            .iter()
            .any(|origin| *origin != format!("http://{host}"))
        {
            return None;
        }
        let (given, rest) = path.strip_prefix('/')?.split_once('/')?;
        // Every byte is compared, so the time taken tells nothing of the secret.
        let difference = given
            .bytes()
            .zip(self.secret.bytes())
            .fold(0, |difference, (a, b)| difference | (a ^ b));
        (difference == 0 && given.len() == self.secret.len()).then_some(rest)
    }
}

pub(super) fn add_safety_headers(headers: &mut HeaderMap) {
    for (name, value) in HEADERS {
        headers.insert(name, HeaderValue::from_static(value));
    }
}
