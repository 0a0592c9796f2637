//! TeX text to Unicode and back.
