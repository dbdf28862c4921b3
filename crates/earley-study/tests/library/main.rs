//! The library as its users meet it.

mod front_door;
mod heads;
mod rules;
