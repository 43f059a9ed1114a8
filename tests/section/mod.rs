//! Where surfaces meet planes, curves and each other.

mod stored;
