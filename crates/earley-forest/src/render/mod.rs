//! Trees, forests and charts as text and pictures.

mod arc_layout;
mod arcs;
mod canvas;
mod chart;
mod choices;
mod dot;
mod figure;
mod folding;
mod forest_dot;
mod forest_layout;
mod forest_svg;
mod fragments;
mod framing;
mod latex;
mod plot;
mod readings_view;
mod style;
mod tree_layout;
mod tree_text;
mod view;
mod view_builder;
mod view_json;
mod view_options;
mod view_parts;

pub use arcs::{AttachmentArc, attachment_arcs};
pub use chart::ChartPicture;
pub use figure::Figure;
#[doc(hidden)]
pub use folding::DrawnPhrase;
#[doc(hidden)]
pub use framing::{Fold, Framing};
pub use plot::{PlottedSentence, surprisal_plot};
pub use style::percent;
pub use view::View;
#[doc(hidden)]
pub use view_builder::Drawn;
pub use view_options::ViewOptions;
