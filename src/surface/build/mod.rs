//! Surfaces from curves.

mod coons;
mod revolve;
mod skin;
mod sweep;
