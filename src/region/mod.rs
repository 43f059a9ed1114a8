//! Plane areas and their Booleans.
