//! The XML reader, the serializers and streaming transducers.
