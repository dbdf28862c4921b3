//! HTTP: the page's files, and its requests.

use std::io;
use std::net::TcpListener;
use std::sync::Arc;

use axum::Router;
use axum::body::to_bytes;
use axum::extract::{Request, State};
use axum::http::header::CONTENT_TYPE;
use axum::http::{Method, StatusCode};
use axum::response::{IntoResponse, Response};

use super::answers::{self, Refusal};
use super::documents::MOST_BYTES_EDITED;
use super::door::{self, Door};
use super::lanes::Lane;
use super::state::Workbench;

/// Room for the longest text that can be edited, with JSON's escapes.
const MOST_REQUEST_BYTES: usize = 8 * MOST_BYTES_EDITED;

macro_rules! assets {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../assets/", $name)))),*] };
}

const ASSETS: &[(&str, &str)] = &assets![
    "index.html",
    "icon.svg",
    "page.css",
    "api.js",
    "choices.js",
    "dom.js",
    "editor.js",
    "explorer.js",
    "files.js",
    "grammar.js",
    "language.js",
    "lesson.js",
    "main.js",
    "numbers.js",
    "sentences.js",
    "store.js",
    "takeaway.js",
    "tree.js",
    "words.js"
];

/// Answers requests until the process is stopped.
pub(crate) fn serve(listener: TcpListener, door: Door, bench: Workbench) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    let router = Router::new()
        .fallback(respond)
        .with_state(Arc::new((door, bench)));
    runtime
        .block_on(async { axum::serve(tokio::net::TcpListener::from_std(listener)?, router).await })
}

async fn respond(State(shared): State<Arc<(Door, Workbench)>>, request: Request) -> Response {
    let path = shared
        .0
        .admit(request.headers(), request.uri().path())
        .map(str::to_owned);
    let mut response = match (path, request.method()) {
        (None, _) => (
            StatusCode::FORBIDDEN,
            "Open the whole address that `earley serve` printed.",
        )
            .into_response(),
        (Some(path), &Method::GET | &Method::HEAD) => asset(&path),
        (Some(path), &Method::POST) if path == "api" => api(shared, request).await,
        _ => StatusCode::NOT_FOUND.into_response(),
    };
    door::add_safety_headers(response.headers_mut());
    response
}

fn asset(path: &str) -> Response {
    let name = if path.is_empty() { "index.html" } else { path };
    let Some((_, content)) = ASSETS.iter().find(|(known, _)| *known == name) else {
        return StatusCode::NOT_FOUND.into_response();
    };
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    ([(CONTENT_TYPE, kind)], *content).into_response()
}

async fn api(shared: Arc<(Door, Workbench)>, request: Request) -> Response {
    let Ok(body) = to_bytes(request.into_body(), MOST_REQUEST_BYTES).await else {
        return (StatusCode::PAYLOAD_TOO_LARGE, "the request is too large").into_response();
    };
    let question = match serde_json::from_slice(&body) {
        Ok(question) => question,
        Err(error) => return (StatusCode::BAD_REQUEST, error.to_string()).into_response(),
    };
    // The page hangs up on a request when it makes a newer one. That drops this future, and so the lane.
    let lane = Lane::default();
    let work = lane.carrying(move || answers::answer(&shared.1, question));
    match tokio::task::spawn_blocking(work).await {
        Ok(Ok(answer)) => axum::Json(answer).into_response(),
        Ok(Err(Refusal::NoSuchGrammar)) => StatusCode::GONE.into_response(),
        Ok(Err(Refusal::Because(reason))) => (StatusCode::CONFLICT, reason).into_response(),
        Err(_) => StatusCode::INTERNAL_SERVER_ERROR.into_response(),
    }
}
