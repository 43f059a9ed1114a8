//! Plane curves as lines and circular arcs.
