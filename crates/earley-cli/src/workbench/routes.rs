//! HTTP: the page's files, and its requests.

use std::convert::Infallible;
use std::io;
use std::net::TcpListener;
use std::sync::Arc;
use std::time::Duration;

use earley_study::faces::Refusal;
use http_body_util::{BodyExt, Full, Limited};
use hyper::body::{Bytes, Incoming};
use hyper::header::{CONTENT_TYPE, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, StatusCode};
use hyper_util::rt::TokioIo;

use super::answers;
use super::documents::MOST_BYTES_EDITED;
use super::door::{self, Door};
use super::lanes::Lane;
use super::state::Workbench;

/// Room for the longest text that can be edited, with JSON's escapes.
const MOST_REQUEST_BYTES: usize = 8 * MOST_BYTES_EDITED;

type Request = hyper::Request<Incoming>;
type Response = hyper::Response<Full<Bytes>>;

/// What all requests share.
struct Server {
    door: Door,
    bench: Workbench,
}

/// Answers requests until the process is stopped.
pub(crate) fn serve(listener: TcpListener, door: Door, bench: Workbench) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    let server = Arc::new(Server { door, bench });
    runtime.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        loop {
            match listener.accept().await {
                Ok((stream, _)) => {
                    let server = Arc::clone(&server);
                    let service = service_fn(move |request| respond(Arc::clone(&server), request));
                    tokio::spawn(
                        http1::Builder::new().serve_connection(TokioIo::new(stream), service),
                    );
                }
                // The process may be out of file handles. Others will be free once some connections have ended.
                Err(_) => tokio::time::sleep(Duration::from_millis(100)).await,
            }
        }
    })
}

fn response(status: StatusCode, kind: &'static str, body: impl Into<Bytes>) -> Response {
    let mut response = Response::new(Full::new(body.into()));
    *response.status_mut() = status;
    let headers = response.headers_mut();
    headers.insert(CONTENT_TYPE, HeaderValue::from_static(kind));
    door::add_safety_headers(headers);
    response
}

fn refusal(status: StatusCode, reason: impl Into<Bytes>) -> Response {
    response(status, "text/plain; charset=utf-8", reason)
}

async fn respond(server: Arc<Server>, request: Request) -> Result<Response, Infallible> {
    let path = server.door.admit(request.headers(), request.uri().path());
    Ok(match (path, request.method()) {
        (None, _) => refusal(
            StatusCode::FORBIDDEN,
            "Open the whole address that `earley serve` printed.",
        ),
        (Some(path), &Method::GET | &Method::HEAD) => asset(path),
        (Some("api"), &Method::POST) => api(server, request).await,
        _ => refusal(StatusCode::NOT_FOUND, ""),
    })
}

fn asset(path: &str) -> Response {
    let name = if path.is_empty() { "index.html" } else { path };
    let Some((_, content)) = earley_web::WORKBENCH
        .iter()
        .find(|(known, _)| *known == name)
    else {
        return refusal(StatusCode::NOT_FOUND, "");
    };
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    response(StatusCode::OK, kind, *content)
}

async fn api(server: Arc<Server>, request: Request) -> Response {
    let body = Limited::new(request.into_body(), MOST_REQUEST_BYTES);
    let Ok(body) = body.collect().await else {
        return refusal(StatusCode::PAYLOAD_TOO_LARGE, "the request is too large");
    };
    let question = match serde_json::from_slice(&body.to_bytes()) {
        Ok(question) => question,
        Err(error) => return refusal(StatusCode::BAD_REQUEST, error.to_string()),
    };
    // The page hangs up on a request when it makes a newer one. That drops this future, and so the lane.
    let lane = Lane::default();
    let work = lane.carrying(move || answers::answer(&server.bench, question));
    match tokio::task::spawn_blocking(work).await {
        Ok(Ok(answer)) => match serde_json::to_vec(&answer) {
            Ok(json) => response(StatusCode::OK, "application/json", json),
            Err(error) => refusal(StatusCode::CONFLICT, error.to_string()),
        },
        Ok(Err(Refusal::NoSuchGrammar)) => refusal(StatusCode::GONE, ""),
        Ok(Err(Refusal::Because(reason))) => refusal(StatusCode::CONFLICT, reason),
        Err(_) => refusal(StatusCode::INTERNAL_SERVER_ERROR, ""),
    }
}
