//! The workbench's server. The page holds what the user is doing; the server holds the files, and caches.

mod answers;
mod documents;
mod door;
mod lanes;
mod routes;
mod state;

pub(crate) use door::Door;
pub(crate) use routes::serve;
pub(crate) use state::Workbench;
