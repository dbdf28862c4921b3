//! The released items of `earley-forest`: pictures.

use std::fmt::Debug;

use earley_forest::*;

use crate::Portable;

pub fn chart_picture_new<'a>(
    chart: &'a classroom::TextbookChart,
    tokens: &'a Tokens,
) -> ChartPicture<'a> {
    ChartPicture::new(chart, tokens)
}

pub fn chart_picture_to_svg<'a>(this: &ChartPicture<'a>) -> String {
    ChartPicture::to_svg(this)
}

pub fn chart_picture_to_dot<'a>(this: &ChartPicture<'a>) -> String {
    ChartPicture::to_dot(this)
}

pub fn chart_picture_traits(value: ChartPicture<'static>) -> impl Portable + Debug {
    value
}

pub fn figure_new<'f>() -> Figure<'f> {
    Figure::new()
}

pub fn figure_add<'f>(this: &mut Figure<'f>, caption: &str, tree: Tree<'f>) {
    Figure::add(this, caption, tree)
}

pub fn figure_to_svg<'f>(this: &Figure<'f>) -> String {
    Figure::to_svg(this)
}

pub fn figure_to_dot<'f>(this: &Figure<'f>) -> String {
    Figure::to_dot(this)
}

pub fn figure_traits(value: Figure<'static>) -> impl Portable + Clone + Debug + Default {
    value
}

pub fn view_to_dot<'t>(this: &View<'t>) -> String {
    View::to_dot(this)
}

pub fn view_to_svg<'t>(this: &View<'t>) -> String {
    View::to_svg(this)
}

pub fn view_highlight<'f>(this: &mut View<'f>, tree: &Tree<'f>, name: &str) {
    View::highlight(this, tree, name)
}

pub fn view_traits(value: View<'static>) -> impl Portable + Debug + serde::Serialize {
    value
}

pub fn view_options_span(this: ViewOptions, span: std::ops::Range<usize>) -> ViewOptions {
    ViewOptions::span(this, span)
}

pub fn view_options_ambiguous_only(this: ViewOptions, ambiguous_only: bool) -> ViewOptions {
    ViewOptions::ambiguous_only(this, ambiguous_only)
}

pub fn view_options_max_nodes(this: ViewOptions, max_nodes: u64) -> ViewOptions {
    ViewOptions::max_nodes(this, max_nodes)
}

pub fn view_options_traits(value: ViewOptions) -> impl Portable + Clone + Debug + Default {
    value
}
