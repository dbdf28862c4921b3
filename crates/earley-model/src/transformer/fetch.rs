//! Gets one file over the network. It uses the system's certificates, and the usual variables for a proxy.

use std::fs::OpenOptions;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::Duration;

use ureq::Agent;
use ureq::tls::{RootCerts, TlsConfig};

pub(super) const STOPPED: &str = "the download was stopped";
/// A server that says nothing for so long is given up.
const PATIENCE: Duration = Duration::from_secs(60);
const PARTIAL_CONTENT: u16 = 206;

/// Windows has TLS of its own, which needs no C compiler.
#[cfg(windows)]
fn tls() -> TlsConfig {
    let config = TlsConfig::builder().provider(ureq::tls::TlsProvider::NativeTls);
    config.root_certs(RootCerts::PlatformVerifier).build()
}

#[cfg(not(windows))]
#[allow(
    deprecated,
    reason = "the files are public and have a known SHA-256, and the other provider takes minutes to build"
)]
fn tls() -> TlsConfig {
    let found = rustls_native_certs::load_native_certs().certs;
    let certificates = found
        .iter()
        .map(|found| ureq::tls::Certificate::from_der(found).to_owned());
    TlsConfig::builder()
        .root_certs(RootCerts::from(certificates))
        .unversioned_rustls_crypto_provider(rustls::crypto::ring::default_provider().into())
        .build()
}

/// Makes the file at `path` so many bytes long, by fetching what it lacks. `report` is told its length now and then, and
/// gives `false` to stop.
pub(super) fn append(
    address: &str,
    path: &Path,
    bytes: u64,
    report: &mut dyn FnMut(u64) -> bool,
) -> Result<(), String> {
    let unwritable = |error: std::io::Error| format!("{}: {error}", path.display());
    let opened = OpenOptions::new()
        .create(true)
        .write(true)
        .truncate(false)
        .open(path);
    let mut file = opened.map_err(unwritable)?;
    let mut length = file.seek(SeekFrom::End(0)).map_err(unwritable)?;
    if length >= bytes {
        return Ok(());
    }
    if !report(length) {
        return Err(STOPPED.to_owned());
    }

    let config = Agent::config_builder()
        .tls_config(tls())
        .timeout_connect(Some(PATIENCE))
        .timeout_per_read(Some(PATIENCE))
        .user_agent(concat!("earley/", env!("CARGO_PKG_VERSION")));
    let mut request = Agent::from(config.build()).get(address);
    if length > 0 {
        request = request.header("Range", format!("bytes={length}-"));
    }
    if let Some(token) = std::env::var("HF_TOKEN")
        .ok()
        .filter(|token| !token.is_empty())
    {
        request = request.header("Authorization", format!("Bearer {token}"));
    }
    let response = request.call().map_err(|error| error.to_string())?;
    if response.status() != PARTIAL_CONTENT {
        // This server sends the whole file, whatever it is asked for.
        length = 0;
        file.set_len(0)
            .and_then(|()| file.rewind())
            .map_err(unwritable)?;
    }

    let mut body = response.into_body().into_reader().take(bytes - length);
    let mut buffer = vec![0; 1 << 18];
    while length < bytes {
        let arrived = match body.read(&mut buffer) {
            Ok(0) => return Err(format!("the server sent {length} bytes of {bytes}")),
            Ok(arrived) => arrived,
            Err(error) if error.kind() == std::io::ErrorKind::Interrupted => 0,
            Err(error) => return Err(error.to_string()),
        };
        file.write_all(&buffer[..arrived]).map_err(unwritable)?;
        length += arrived as u64;
        if !report(length) {
            return Err(STOPPED.to_owned());
        }
    }
    file.sync_all().map_err(unwritable)
}
